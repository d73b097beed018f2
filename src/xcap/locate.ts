import { sameName, type XmlElement } from '../xml/tree.js';

/** A node selector for `element` that needs no `xmlns()`: a step outside the root's namespace goes by position. */
export function selectorOf(element: XmlElement): string {
  const { parent } = element;
  if (!parent) return element.local;
  let root = parent;
  while (root.parent) root = root.parent;
  if (element.namespace !== root.namespace) return `${selectorOf(parent)}/*[${parent.children.indexOf(element) + 1}]`;
  const named = parent.children.filter((sibling) => sameName(sibling, element));
  return `${selectorOf(parent)}/${element.local}${named.length > 1 ? `[${named.indexOf(element) + 1}]` : ''}`;
}
