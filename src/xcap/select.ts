import { escapeAttribute } from '../xml/escape.js';
import { attributeOf, bindingsOf, sameName, type XmlAttribute, type XmlElement } from '../xml/tree.js';
import { quote, Refusal } from './refusal.js';
import type { NodeSelector, Step, Terminal } from './selector.js';

export const NODE_TYPES: Readonly<Record<Terminal['kind'], string>> = {
  element: 'application/xcap-el+xml',
  attribute: 'application/xcap-att+xml',
  namespaces: 'application/xcap-ns+xml',
};

export interface Selection {
  readonly element: XmlElement;
  readonly attribute: XmlAttribute | undefined;
}

/** Where a series of steps ends: the elements that it chose, and how many the step after them matched. */
export interface Walk {
  readonly chosen: readonly XmlElement[];
  readonly stuck: { readonly step: Step; readonly matches: number } | undefined;
}

export function withNameOf({ name }: Step, siblings: readonly XmlElement[]): readonly XmlElement[] {
  return name ? siblings.filter((sibling) => sameName(sibling, name)) : siblings;
}

/** RFC 4825 §6.3: by name, then by position, then by attribute. */
export function matching(step: Step, siblings: readonly XmlElement[]): readonly XmlElement[] {
  const { position, test } = step;
  const named = withNameOf(step, siblings);
  const placed = position === undefined ? named : position < 1 ? [] : named.slice(position - 1, position);
  return test
    ? placed.filter((element) => attributeOf(element, test.local, test.namespace)?.value === test.value)
    : placed;
}

export function walk(root: XmlElement, steps: readonly Step[]): Walk {
  const chosen: XmlElement[] = [];
  for (const step of steps) {
    const matches = matching(step, chosen.at(-1)?.children ?? [root]);
    if (matches.length !== 1) return { chosen, stuck: { step, matches: matches.length } };
    chosen.push(...matches);
  }
  return { chosen, stuck: undefined };
}

export function whyStuck({ step, matches }: NonNullable<Walk['stuck']>): string {
  return matches === 0
    ? `the step ${quote(step.text)} matches no element`
    : `the step ${quote(step.text)} matches ${matches} elements; add a position or an attribute test`;
}

export function select(root: XmlElement, { steps, terminal }: NodeSelector): Selection | undefined {
  const element = walk(root, steps).chosen[steps.length - 1];
  if (!element || terminal.kind !== 'attribute') return element && { element, attribute: undefined };
  const attribute = attributeOf(element, terminal.name.local, terminal.name.namespace);
  return attribute && { element, attribute };
}

export function mustSelect(root: XmlElement, selector: NodeSelector): Selection {
  const selection = select(root, selector);
  if (selection) return selection;
  const { stuck } = walk(root, selector.steps);
  throw new Refusal('not-found', `No such node: ${stuck ? whyStuck(stuck) : 'the element lacks that attribute'}.`);
}

/** RFC 4825 §10: the namespace bindings in scope at an element. */
export function bindingsText(element: XmlElement): string {
  const bindings = [...bindingsOf(element)].filter(([, namespace]) => namespace);
  return `<${element.name}${bindings.map(([prefix, namespace]) => declaration(prefix, namespace)).join('')}/>`;
}

export function declaration(prefix: string, namespace: string): string {
  return ` xmlns${prefix && `:${prefix}`}="${escapeAttribute(namespace)}"`;
}
