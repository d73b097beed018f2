import type { XmlElement } from '../../../xml/tree.js';
import type { Declared } from '../../../xml/xsd-outline.js';
import type { Profile } from '../model/profile.js';
import { cannot } from './cannot.js';
import { entryOf, freeIndex } from './entries.js';
import { markup, type Markup } from './markup.js';
import { declaredAt } from './places.js';
import { append, insertAfter, insertBefore, type Splice } from './splices.js';

// Where one of these is empty, the UE initial configuration's server applies.
const SERVER = /KMS|^GMS-|^IdMS-/i;
const INDEXED = ['Common', 'OnNetwork', 'OffNetwork'];

/** Puts `element` into the last element at `path` from the root, which is made if need be. */
export function insertAt(profile: Profile, path: string, element: Markup): Splice {
  const parent = path ? profile.below(profile.root, path).at(-1) : profile.root;
  if (parent) return insertInto(profile, parent, declaredAt(profile, path), element);
  const outer = path.slice(0, Math.max(0, path.lastIndexOf('/')));
  return insertAt(profile, outer, completed(profile, path, [element]));
}

/** After its namesakes, or else where the schema's order wants it. */
export function insertInto(profile: Profile, parent: XmlElement, type: Declared | undefined, element: Markup): Splice {
  const namesakes = profile.below(parent, element.name);
  const last = namesakes.at(-1);
  if (last) {
    const index = 'index' in element.attributes ? { index: freeIndex(parent.children) } : undefined;
    return insertAfter(profile, last, { ...element, attributes: { ...element.attributes, ...index } });
  }
  const names = type?.ordered ? type.children.map(({ name }) => name) : [];
  const earlier = names.slice(0, names.indexOf(element.name) + 1);
  const later = earlier.length > 0 && parent.children.find(({ local }) => !earlier.includes(local));
  return later ? insertBefore(profile, later, element) : append(profile, parent, element);
}

/** The element at `path` with `given` in it, and the least of whatever else its edition requires there. */
export function completed(profile: Profile, path: string, given: readonly Markup[]): Markup {
  const { name = '', children = [] } = declaredAt(profile, path) ?? {};
  const content = children.flatMap((child) => {
    const own = given.filter((element) => element.name === child.name);
    return own.length > 0 || !child.required ? own : least(profile, `${path}/${child.name}`, child, name);
  });
  const extensions = given.filter((element) => !content.includes(element));
  return markup(name, [...content, ...extensions], INDEXED.includes(name) ? { index: '1' } : {});
}

/** A server or a presentation priority that says nothing, if that is what the edition has at `path`. */
export function blankAt(profile: Profile, path: string): Markup | undefined {
  const { name = '', children = [] } = declaredAt(profile, path) ?? {};
  const isEntry = children.some((child) => child.name === 'entry' || child.name === 'uri-entry');
  if (isEntry && SERVER.test(name)) return entryOf(profile, path, { uri: '' });
  return name === 'RelativePresentationPriority' ? markup(name, '0') : undefined;
}

function least(profile: Profile, path: string, { name, children }: Declared, parent: string): Markup {
  const blank = blankAt(profile, path);
  const isNeeded = children.length === 0 || children.some((child) => child.required && !SERVER.test(child.name));
  if (!blank && isNeeded) throw cannot(`<${parent}> needs <${name}> as well; set that first, or add both as XML`);
  return blank ?? completed(profile, path, []);
}
