import { resolveReferences } from './escape.js';

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
const [LF, CR] = [0x0a, 0x0d];

/** `namespace` is empty for a name in none. */
export interface ExpandedName {
  readonly namespace: string;
  readonly local: string;
}

/** The namespace declarations of one element, by prefix (empty for the default), and those around it. */
export interface Scope {
  readonly declared: ReadonlyMap<string, string>;
  readonly outer: Scope | undefined;
}

export interface XmlAttribute extends ExpandedName {
  readonly value: string;
  /** Where the white space before the name begins. */
  readonly start: number;
  /** The opening quote. */
  readonly valueStart: number;
  readonly end: number;
}

/** An element as offsets into the text that it was found in. Namespace declarations are not among its attributes. */
export interface XmlElement extends ExpandedName {
  readonly source: Source;
  /** As written, with its prefix. */
  readonly name: string;
  readonly parent: XmlElement | undefined;
  readonly scope: Scope;
  readonly attributes: readonly XmlAttribute[];
  readonly children: readonly XmlElement[];
  readonly start: number;
  /** Just past the last attribute or declaration, or else past the name. */
  readonly attributesEnd: number;
  /** In an empty-element tag, both of these equal `end`. */
  readonly contentStart: number;
  readonly contentEnd: number;
  readonly end: number;
}

/** A text, with the index that turns its offsets into lines. */
export class Source {
  /**
   * As the scanner found it: all characters are XML's, names are plain, no element declares a prefix twice, no
   * comment has "--" in it, and the root holds no CDATA section or processing instruction.
   */
  isPlain = true;
  /** Somewhere, text stands beside an element. */
  hasMixedContent = false;
  #lineEnds: number[] | undefined;

  constructor(readonly text: string) {}

  lineAt(offset: number): number {
    const ends = (this.#lineEnds ??= lineEnds(this.text));
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((ends[middle] ?? 0) < offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  }
}

function lineEnds(text: string): number[] {
  const ends: number[] = [];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === LF || (code === CR && text.charCodeAt(at + 1) !== LF)) ends.push(at);
  }
  return ends;
}

export function lineOf(element: XmlElement): number {
  return element.source.lineAt(element.start);
}

export function sameName(a: ExpandedName, b: ExpandedName): boolean {
  return a.local === b.local && a.namespace === b.namespace;
}

export function attributeOf(element: XmlElement, local: string, namespace = ''): XmlAttribute | undefined {
  return element.attributes.find((attribute) => attribute.local === local && attribute.namespace === namespace);
}

export function childrenNamed(element: XmlElement, local: string, namespace = element.namespace): XmlElement[] {
  return element.children.filter((child) => child.local === local && child.namespace === namespace);
}

/** `element` and all below it, in document order. */
export function elementsOf(element: XmlElement, found: XmlElement[] = []): XmlElement[] {
  found.push(element);
  for (const child of element.children) elementsOf(child, found);
  return found;
}

export function markupOf(element: XmlElement): string {
  return element.source.text.slice(element.start, element.end);
}

const CONTENT = /<!\[CDATA\[([^]*?)\]\]>|<!--[^]*?-->|<\?[^]*?\?>|<(?:[^>"']|"[^"]*"|'[^']*')*>|([^<]+)/g;

/** The character data within an element, as XML means it: through CDATA, comments and references. */
export function textOf(element: XmlElement): string {
  const content = element.source.text.slice(element.contentStart, element.contentEnd);
  if (!/[<&\r]/.test(content)) return content;
  return content
    .replace(/\r\n?/g, '\n')
    .replace(CONTENT, (_, cdata?: string, text?: string) => cdata ?? resolveReferences(text ?? ''));
}

/** XML Schema's `collapse`, which applies to tokens, numbers, booleans and URIs. */
export function collapse(text: string): string {
  return /[\t\n\r]|^ | $| {2}/.test(text) ? text.replace(/[\t\n\r ]+/g, ' ').replace(/^ | $/g, '') : text;
}

export function tokenOf(element: XmlElement): string {
  const content = element.source.text.slice(element.contentStart, element.contentEnd);
  return /[<&\t\n\r]|^ | $| {2}/.test(content) ? collapse(textOf(element)) : content;
}

/** Every binding in scope at an element, by prefix, but for the implicit `xml`. */
export function bindingsOf(element: XmlElement): Map<string, string> {
  const scopes: Scope[] = [];
  for (let scope = element.scope; scope.outer; scope = scope.outer) scopes.unshift(scope);
  return new Map(scopes.flatMap((scope) => [...scope.declared]));
}
