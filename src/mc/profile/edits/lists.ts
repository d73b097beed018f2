import type { XmlElement } from '../../../xml/tree.js';
import { attributeToken, toInteger, type Profile } from '../model/profile.js';
import { markup, type Markup } from './markup.js';
import { append, type Splice } from './splices.js';

export interface Named {
  readonly uri: string;
  readonly name?: string | undefined;
}

export function namedUri({ uri, name }: Named): Markup[] {
  return [markup('uri-entry', uri), ...(name ? [markup('display-name', name)] : [])];
}

/** An `index` that none of `siblings` has. */
export function freeIndex(siblings: readonly XmlElement[]): string {
  const taken = new Set(siblings.map((sibling) => toInteger(attributeToken(sibling, 'index'))));
  let index = siblings.length + 1;
  while (taken.has(index)) index++;
  return String(index);
}

export function newList({ edition }: Profile, name: string, content: readonly Markup[]): Markup {
  const entry = markup('entry', content, { index: '1' });
  return markup(name, [entry], edition.name === 'rel13-draft' ? { index: '1' } : {});
}

/** Adds an `<entry>` to the last list of this name in `parent`, or to a new one. */
export function addEntry(profile: Profile, parent: XmlElement, name: string, content: readonly Markup[]): Splice {
  const list = profile.below(parent, name).at(-1);
  if (!list) return append(profile, parent, newList(profile, name, content));
  return append(profile, list, markup('entry', content, { index: freeIndex(profile.below(list, 'entry')) }));
}
