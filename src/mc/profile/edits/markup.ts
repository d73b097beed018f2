import { escapeAttribute, escapeText } from '../../../xml/escape.js';
import { textOf, type XmlElement } from '../../../xml/tree.js';
import { COMMON_POLICY } from '../../services.js';

/** An element that is yet to be written. Its name is a step of a path: in the profile's namespace, or `cp:`. */
export interface Markup {
  readonly name: string;
  readonly content: string | readonly Markup[];
  readonly attributes: Readonly<Record<string, string>>;
}

/** How the text looks where an element is to stand. */
export interface Surroundings {
  readonly profileNamespace: string;
  readonly bindings: ReadonlyMap<string, string>;
  /** The line end and the indentation before the element; empty in a document without lines. */
  readonly margin: string;
  readonly indentation: string;
}

export function markup(name: string, content: Markup['content'], attributes: Markup['attributes'] = {}): Markup {
  return { name, content, attributes };
}

/** Less its comments, and whatever is of another namespace. */
export function copyOf(element: XmlElement): Markup {
  const { local, namespace, children } = element;
  const own = children.filter((child) => child.namespace === namespace);
  const attributes = element.attributes.filter((attribute) => !attribute.namespace);
  return markup(
    local,
    children.length > 0 ? own.map(copyOf) : textOf(element),
    Object.fromEntries(attributes.map((attribute) => [attribute.local, attribute.value])),
  );
}

export function render({ name, content, attributes }: Markup, around: Surroundings): string {
  const isPolicy = name.startsWith('cp:');
  const namespace = isPolicy ? COMMON_POLICY : around.profileNamespace;
  const bound = [...around.bindings].find(([, uri]) => uri === namespace)?.[0];
  const prefix = bound ?? (isPolicy ? 'cp' : 'mc');
  const tag = (prefix && `${prefix}:`) + name.replace('cp:', '');
  const declared = bound === undefined ? { [`xmlns:${prefix}`]: namespace } : {};
  const written = Object.entries({ ...declared, ...attributes }).map(
    ([key, value]) => ` ${key}="${escapeAttribute(value)}"`,
  );
  const opening = `<${tag}${written.join('')}`;
  if (content.length === 0) return `${opening}/>`;
  if (typeof content === 'string') return `${opening}>${escapeText(content)}</${tag}>`;

  const margin = around.margin && around.margin + around.indentation;
  const within = { ...around, margin, bindings: new Map(around.bindings).set(prefix, namespace) };
  return `${opening}>${content.map((child) => margin + render(child, within)).join('')}${around.margin}</${tag}>`;
}
