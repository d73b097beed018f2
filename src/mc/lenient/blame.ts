import type { SchemaError } from '../../xml/libxml.js';
import { elementsOf, lineOf, type XmlElement } from '../../xml/tree.js';

/**
 * The element that a schema error is about. libxml2 gives only its name and a line of its start tag, so where a line
 * has several of that name, it is the nearest element that holds them all.
 */
export function blamed(root: XmlElement, { line, message }: SchemaError): XmlElement {
  const local = /^Element '(?:\{[^}]*\})?([^']*)'/.exec(message)?.[1];
  const suspects = elementsOf(root).filter(
    (element) =>
      element.local === local && lineOf(element) <= line && line <= root.source.lineAt(element.contentStart - 1),
  );
  const last = suspects.at(-1) ?? root;
  let holder = suspects[0] ?? root;
  while (holder.end < last.end && holder.parent) holder = holder.parent;
  return holder;
}
