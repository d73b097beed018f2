import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scan } from './scanner.js';
import { attributeOf, childrenNamed, type XmlElement } from './tree.js';

/** An element as a schema declares it. */
export interface Declared {
  readonly name: string;
  /** The local name of its type. */
  readonly type: string;
  /** The least that its parent can hold includes it. Of a choice, that is the first alternative. */
  readonly required: boolean;
  /** Its children have to come in the order of `children`. */
  readonly ordered: boolean;
  readonly children: readonly Declared[];
}

const value = (element: XmlElement, attribute: string): string | undefined => attributeOf(element, attribute)?.value;
const localIn = (element: XmlElement, attribute: string): string => value(element, attribute)?.split(':').at(-1) ?? '';

/** The global elements of an XSD and of those that it includes, each with what it may hold. No type may hold itself. */
export function outlineOf(file: string): Declared[] {
  const definitions = definitionsIn(file);
  const defined = (kind: string, name: string): XmlElement | undefined =>
    definitions.find((definition) => definition.local === kind && value(definition, 'name') === name);

  function declared(element: XmlElement, required: boolean): Declared {
    const type = localIn(element, 'type');
    const content = defined('complexType', type) ?? childrenNamed(element, 'complexType')[0];
    const ordered = !content?.children.some((particle) => value(particle, 'maxOccurs') === 'unbounded');
    return { name: localIn(element, 'name'), type, required, ordered, children: content ? within(content, true) : [] };
  }

  function within(particle: XmlElement, isNeeded: boolean): Declared[] {
    const required = isNeeded && value(particle, 'minOccurs') !== '0';
    const referred = defined(particle.local, localIn(particle, 'ref'));
    if (particle.local === 'element') return [declared(referred ?? particle, required)];
    const base = particle.local === 'extension' ? defined('complexType', localIn(particle, 'base')) : undefined;
    const parts = [...(base ? [base] : []), ...(referred ?? particle).children];
    return parts.flatMap((part, position) => within(part, required && (particle.local !== 'choice' || position === 0)));
  }

  return definitions.filter(({ local }) => local === 'element').map((element) => declared(element, false));
}

function definitionsIn(file: string): XmlElement[] {
  const schema = scan(readFileSync(file, 'utf8'));
  const included = childrenNamed(schema, 'include').flatMap((include) => value(include, 'schemaLocation') ?? []);
  return [...schema.children, ...included.flatMap((location) => definitionsIn(join(dirname(file), location)))];
}
