import { normalizeXui } from '../../../xcap/address.js';
import { tokenOf, type XmlElement } from '../../../xml/tree.js';
import { userOf, type Entry } from '../model/entries.js';
import { attributeToken, toInteger, type Profile } from '../model/profile.js';
import { markup, type Markup } from './markup.js';
import { declaredAt } from './places.js';
import { insertAfter, remove, setText, type Splice } from './splices.js';

export interface Named {
  readonly uri: string;
  readonly name?: string | undefined;
}

export const hasId = (entry: Named, uri: string): boolean => normalizeXui(entry.uri) === normalizeXui(uri);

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

/** The element at `path`, holding an ID. Where the edition takes it with or without `<entry>`, the user's ID decides. */
export function entryOf(profile: Profile, path: string, named: Named, attributes: Markup['attributes'] = {}): Markup {
  const { name = '', children = [] } = declaredAt(profile, path) ?? {};
  const holds = (child: string): boolean => children.some((declared) => declared.name === child);
  const isWrapped = holds('entry') && (!holds('uri-entry') || userOf(profile)?.element.local === 'entry');
  if (!isWrapped) return markup(name, namedUri(named), attributes);
  return markup(name, [markup('entry', namedUri(named), { index: '1', ...attributes })]);
}

/** Nothing, if it has that value already. */
export function setValue(element: XmlElement, value: string): Splice[] {
  return tokenOf(element) === value ? [] : [setText(element, value)];
}

export function setUri(profile: Profile, entry: Entry, uri: string): Splice[] {
  return hasId(entry, uri) ? [] : profile.below(entry.element, 'uri-entry').map((id) => setText(id, uri));
}

export function setDisplayName(profile: Profile, { element }: Entry, name: string): Splice[] {
  return setLabel(profile, element, 'display-name', 'uri-entry', name);
}

/** An empty text removes the label. */
export function setLabel(profile: Profile, parent: XmlElement, name: string, after: string, text: string): Splice[] {
  const [label] = profile.below(parent, name);
  if (label) return text ? setValue(label, text) : [remove(label)];
  const [before] = profile.below(parent, after);
  return before && text ? [insertAfter(profile, before, markup(name, text))] : [];
}

/** With each list that they leave empty: such a list is optional, but an empty one breaks a "shall". */
export function removeItems(items: readonly XmlElement[]): Splice[] {
  const emptied = (item: XmlElement): XmlElement =>
    item.parent?.children.every((sibling) => items.includes(sibling)) ? item.parent : item;
  return [...new Set(items.map(emptied))].map(remove);
}
