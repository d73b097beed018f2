// The files of an XSD, read as a table of their top-level components.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { scan } from '../scanner.js';
import { attributeOf, bindingsOf, XML_NAMESPACE, type XmlElement } from '../tree.js';

export const XS = 'http://www.w3.org/2001/XMLSchema';

/** A part of XML Schema that is left to libxml2. */
export class Unsupported extends Error {
  override readonly name = 'Unsupported';
}

/** An element of a schema file. `target` is that of the including file, where the file names none. */
export interface Part {
  readonly node: XmlElement;
  readonly target: string;
}

/** By `componentKey`. */
export type Components = ReadonlyMap<string, Part>;

export const componentKey = (kind: string, namespace: string, local: string): string =>
  `${kind.replace(/^(?:simple|complex)Type$/, 'type')} ${namespace} ${local}`;

export const given = ({ node }: Part, name: string): string | undefined => attributeOf(node, name)?.value;

export const partsOf = ({ node, target }: Part): Part[] =>
  node.children.filter(({ local }) => local !== 'annotation').map((child) => ({ node: child, target }));

export function requireOnly({ node }: Part, ...known: string[]): void {
  const other = node.attributes.find(({ local }) => !known.includes(local));
  if (other) throw new Unsupported(other.local);
}

/** The namespace and the local name that a QName in `part` stands for. */
export function expand({ node, target }: Part, name: string): [string, string] {
  const colon = name.indexOf(':');
  const prefix = name.slice(0, Math.max(colon, 0));
  return [prefix === 'xml' ? XML_NAMESPACE : (bindingsOf(node).get(prefix) ?? target), name.slice(colon + 1)];
}

export function lookUp(components: Components, kind: string, part: Part, name: string): Part {
  const found = components.get(componentKey(kind, ...expand(part, name)));
  if (!found) throw new Unsupported(name);
  return found;
}

export function readComponents(file: string): Components {
  const components = new Map<string, Part>();
  const seen = new Set<string>();
  const read = (path: string, including: string): void => {
    const node = scan(readFileSync(path, 'utf8'));
    const schema = { node, target: attributeOf(node, 'targetNamespace')?.value ?? including };
    if (seen.size === seen.add(`${schema.target} ${path}`).size) return;
    requireOnly(schema, 'targetNamespace', 'elementFormDefault');
    for (const part of partsOf(schema)) {
      const { local: kind } = part.node;
      const [name, location] = [given(part, 'name'), given(part, 'schemaLocation')];
      if (given(part, 'substitutionGroup')) throw new Unsupported('substitutionGroup');
      if (name) components.set(componentKey(kind, schema.target, name), part);
      else if (location && /^(?:include|import)$/.test(kind))
        read(resolve(dirname(path), location), kind === 'include' ? schema.target : '');
      else throw new Unsupported(kind);
    }
  };
  read(file, '');
  return components;
}
