import { escapeAttribute, escapeText } from '../../../xml/escape.js';
import { DECLARATION, withoutControls } from './markup.js';
import type { ObjectNode } from './node.js';

/** An element of a profile that is being written, with the node for which it was made. */
export interface Outline {
  readonly name: string;
  readonly origin: ObjectNode;
  readonly parent?: Outline;
  readonly attributes: Map<string, string>;
  readonly children: Outline[];
  text?: string;
}

// TS 24.484 §8.3.2.1 wants an index on these, and the management object has none.
const INDEXED = /^(Common|O(n|ff)Network|(alias-|ProSeUserID-)?entry|PrivateCall(URI|ProSeUser))$/;

export function append(parent: Outline, name: string, origin: ObjectNode, index = 1): Outline {
  const attributes = new Map(INDEXED.test(name) ? [['index', String(index)]] : []);
  const child = { name, origin, parent, attributes, children: [] };
  parent.children.push(child);
  return child;
}

/** The element at `path`, which is made if it is not there yet. */
export function reach(from: Outline, path: string, origin: ObjectNode): Outline {
  if (path.startsWith('/') && from.parent) return reach(from.parent, path, origin);
  return path.split('/').reduce((element, step) => {
    if (step === '' || step === '.') return element;
    if (step === '..') return element.parent ?? element;
    return element.children.find(({ name }) => name === step) ?? append(element, step, origin);
  }, from);
}

export function put(from: Outline, path: string, text: string, origin: ObjectNode): void {
  const [elements = '', attribute] = path.split('@');
  const element = reach(from, elements, origin);
  if (attribute === undefined) element.text = text;
  else element.attributes.set(attribute, text);
}

/** The document, and for each of its lines the node that it comes from. */
export function documentOf(root: Outline): { xml: string; origins: ObjectNode[] } {
  const lines = [DECLARATION];
  const origins = [root.origin];
  const write = ({ name, origin, attributes, children, text }: Outline, indent: string): void => {
    const line = (markup: string): void => {
      lines.push(indent + withoutControls(markup));
      origins.push(origin);
    };
    const tag = [name, ...[...attributes].map(([key, value]) => `${key}="${escapeAttribute(value)}"`)].join(' ');
    if (children.length === 0) {
      line(text ? `<${tag}>${escapeText(text)}</${name}>` : `<${tag}/>`);
      return;
    }
    line(`<${tag}>`);
    for (const child of children) write(child, `${indent}  `);
    line(`</${name}>`);
  };
  write(root, '');
  return { xml: `${lines.join('\n')}\n`, origins };
}
