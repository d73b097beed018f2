import { escapeAttribute } from '../../xml/escape.js';
import { bindingsOf, type XmlElement } from '../../xml/tree.js';
import { declaration } from '../select.js';

/** RFC 5261 §4.3 to §4.5. */
export interface Operation {
  readonly name: 'add' | 'replace' | 'remove';
  readonly attributes: { readonly sel: string; readonly pos?: string; readonly type?: string; readonly ws?: string };
  /** Markup. */
  readonly content?: string;
  /** The namespaces that `content` and `attributes` rely on, by prefix. */
  readonly bindings?: ReadonlyMap<string, string>;
}

/** RFC 5261 §4.2.3: what `markup` may need of the namespaces in scope at `parent`. */
export function bindingsFor(markup: string, parent: XmlElement | undefined): Map<string, string> {
  const inScope = new Map([['', ''], ...(parent ? bindingsOf(parent) : [])]);
  return new Map([...inScope].filter(([prefix]) => markup.includes(prefix ? `${prefix}:` : '<')));
}

/** For a place where `namespace`, that of the operations themselves, is the default. */
export function markupOfOperation({ name, attributes, content, bindings }: Operation, namespace: string): string {
  const declared = new Map(bindings);
  let tag: string = name;
  if (declared.has('')) {
    let prefix = 'd';
    while (declared.has(prefix)) prefix += 'd';
    declared.set(prefix, namespace);
    tag = `${prefix}:${name}`;
  }
  const start = [
    ...Object.entries(attributes).map(([own, value]) => ` ${own}="${escapeAttribute(value)}"`),
    ...[...declared].map((binding) => declaration(...binding)),
  ].join('');
  return content ? `<${tag}${start}>${content}</${tag}>` : `<${tag}${start}/>`;
}

/** About as many characters as the operations take in a message. */
export function weightOf(operations: readonly Operation[]): number {
  const weigh = ({ attributes, content = '', bindings }: Operation): number =>
    30 + attributes.sel.length + content.length + 50 * (bindings?.size ?? 0);
  return operations.reduce((sum, operation) => sum + weigh(operation), 0);
}
