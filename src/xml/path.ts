import { childrenNamed, tokenOf, type XmlElement } from './tree.js';

/** The elements at `path`, whose steps are local names in the namespace of `parent`, separated by `/`. */
export function elementsAt(parent: XmlElement, path: string): XmlElement[] {
  return path.split('/').reduce((found, step) => found.flatMap((element) => childrenNamed(element, step)), [parent]);
}

/** The value of the first of them. */
export function tokenAt(parent: XmlElement, path: string): string | undefined {
  const [element] = elementsAt(parent, path);
  return element && tokenOf(element);
}
