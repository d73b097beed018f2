import { XmlError, type XmlFault } from './error.js';
import { attributeValue } from './escape.js';
import { isSame, nameIn, type Name } from './names.js';
import { Source, XML_NAMESPACE, type Scope, type XmlAttribute, type XmlElement } from './tree.js';
import { unitsOf, type Units } from './units.js';

export interface TreeLimits {
  readonly depth: number;
  readonly children: number;
}

export const DEFAULT_TREE_LIMITS: TreeLimits = { depth: 64, children: 10_000 };
export const NO_LIMITS: TreeLimits = { depth: Infinity, children: Infinity };
export const DEFAULT_DOCUMENT_BYTES = 2 << 20;

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };
type OpenElement = Mutable<XmlElement> & { children: XmlElement[]; parent: OpenElement | undefined };

const OUTERMOST: Scope = { declared: new Map([['xml', XML_NAMESPACE]]), outer: undefined };
// Most elements have neither, and share these.
const NO_CHILDREN: XmlElement[] = [];
const NO_ATTRIBUTES: readonly XmlAttribute[] = [];
const LARGE_LENGTH = 256 << 10;
const [TAB, LF, CR, SPACE, BANG, QUOTE, AMPERSAND, APOSTROPHE] = [0x09, 0x0a, 0x0d, 0x20, 0x21, 0x22, 0x26, 0x27];
const [SLASH, LESS, EQUALS, GREATER, QUESTION] = [0x2f, 0x3c, 0x3d, 0x3e, 0x3f];

const isSpace = (code: number | undefined): boolean => code === SPACE || code === LF || code === TAB || code === CR;
// XML 1.0 §2.2. Half a surrogate pair cannot come from UTF-8.
const isCharacter = (code: number): boolean => (code >= SPACE ? code < 0xfffe : isSpace(code));

/**
 * Locates the elements and attributes of `text` and returns its root; `scope` is that of the place where a fragment
 * will stand. It refuses only what it cannot locate: whether the text is well-formed is for libxml2 to say.
 */
export function scan(text: string, limits = DEFAULT_TREE_LIMITS, scope = OUTERMOST): XmlElement {
  return new Scanner(text, limits, scope).root();
}

/**
 * For a text that is known to be well-formed: an element that `isNeeded` turns down comes without its children,
 * which saves most of the time and the memory. The root has depth 0.
 */
export function scanPart(text: string, isNeeded: (element: XmlElement, depth: number) => boolean): XmlElement {
  return new Scanner(text, NO_LIMITS, OUTERMOST, isNeeded).root();
}

// No loop goes past the NUL that follows the text.
class Scanner {
  private readonly source: Source;
  private readonly units: Units;
  private at = 0;
  /** More than white space has come since the last tag. */
  private isAfterText = false;

  constructor(
    private readonly text: string,
    private readonly limits: TreeLimits,
    private readonly outerScope: Scope,
    private readonly isNeeded?: (element: XmlElement, depth: number) => boolean,
  ) {
    this.source = new Source(text);
    this.units = unitsOf(text);
  }

  root(): XmlElement {
    const { units, limits } = this;
    let root: XmlElement | undefined;
    let open: OpenElement | undefined;
    let depth = 0;
    while (this.nextMarkup()) {
      const marker = units[this.at + 1];
      if (marker === BANG || marker === QUESTION) {
        this.skipOtherMarkup(open);
      } else if (marker === SLASH) {
        this.noteTag(open?.children !== NO_CHILDREN);
        open = this.endTag(open);
        depth--;
      } else {
        if (root && !open) this.fail('there is more than one top-level element');
        if (depth >= limits.depth) this.fail(`elements nest deeper than ${limits.depth} (limits.depth)`, 'limit');
        this.noteTag(true);
        const element = this.startTag(open);
        root ??= element;
        if (open?.children === NO_CHILDREN) open.children = [element];
        else if (open && open.children.push(element) > limits.children) {
          this.fail(`<${open.name}> has more than ${limits.children} children (limits.children)`, 'limit');
        }
        if (units[this.at - 2] !== SLASH) {
          if (this.isNeeded?.(element, depth) === false) this.passOver();
          open = element;
          depth++;
        }
      }
    }
    if (open) this.fail(`<${open.name}> is never closed`, 'syntax', open.start);
    return root ?? this.fail('there is no element');
  }

  /** Goes to the next "<", if there is one. */
  private nextMarkup(): boolean {
    const { units, text } = this;
    let at = this.pastSpace(this.at);
    if (units[at] !== LESS) this.isAfterText = true;
    for (let code; (code = units[at] ?? 0) !== LESS; at++) {
      if (isCharacter(code)) continue;
      if (at >= text.length) return false;
      this.source.isPlain = false;
    }
    this.at = at;
    return true;
  }

  private noteTag(isBesideElement: boolean): void {
    if (this.isAfterText && isBesideElement) this.source.hasMixedContent = true;
    this.isAfterText = false;
  }

  /** Goes on at the end tag of the element that has just begun. */
  private passOver(): void {
    const { units, text } = this;
    for (let [at, depth] = [this.at, 0]; at < text.length; at++) {
      if (units[at] !== LESS) continue;
      const marker = units[at + 1];
      if (marker === BANG || marker === QUESTION) {
        this.at = at;
        this.skipOtherMarkup(undefined);
        at = this.at - 1;
      } else if (marker !== SLASH) {
        at = this.tagEnd(at);
        if (units[at - 1] !== SLASH) depth++;
      } else if (depth-- === 0) {
        this.at = at;
        return;
      }
    }
  }

  /** The ">" of a start tag. A value may hold one too. */
  private tagEnd(start: number): number {
    const { units, text } = this;
    let [at, quote] = [start, 0];
    for (let code; at < text.length; at++) {
      if ((code = units[at] ?? 0) > GREATER) continue;
      if (quote) quote = code === quote ? 0 : quote;
      else if (code === GREATER) break;
      else if (code === QUOTE || code === APOSTROPHE) quote = code;
    }
    return at;
  }

  private skipOtherMarkup(open: OpenElement | undefined): void {
    const { text, at } = this;
    if (text.startsWith('<!DOCTYPE', at)) this.fail('a DOCTYPE is not accepted; remove it', 'doctype');
    if (text.startsWith('<!--', at)) {
      this.skip('<!--', '-->');
      if (text.indexOf('--', at + '<!--'.length) < this.at - '-->'.length) this.source.isPlain = false;
      this.noteCharacters(at, this.at);
      return;
    }
    if (text.startsWith('<?', at)) this.skip('<?', '?>');
    else if (text.startsWith('<![CDATA[', at)) this.skip('<![CDATA[', ']]>');
    else this.fail('"<!" opens neither a comment nor a CDATA section');
    if (open) this.source.isPlain = false;
  }

  private skip(opening: string, closing: string): void {
    const end = this.text.indexOf(closing, this.at + opening.length);
    if (end < 0) this.fail(`"${opening}" is never closed by "${closing}"`);
    this.at = end + closing.length;
  }

  private startTag(parent: OpenElement | undefined): OpenElement {
    const { units, at: start } = this;
    const name = this.nameAt(start + 1, this.skipName(start + 1));
    if (!name.text) this.fail('a "<" begins no tag; in text, write it as &lt;');
    const element: OpenElement = {
      source: this.source,
      name: name.text,
      namespace: '',
      local: name.local,
      parent,
      scope: parent ? parent.scope : this.outerScope,
      attributes: NO_ATTRIBUTES,
      children: NO_CHILDREN,
      start,
      attributesEnd: this.at,
      contentStart: 0,
      contentEnd: 0,
      end: 0,
    };
    if (units[this.at] !== GREATER) {
      this.readAttributes(element);
      element.attributesEnd = this.at;
      this.skipBlanks();
      if (units[this.at] === SLASH) this.at++;
      if (units[this.at] !== GREATER) this.fail(`the tag <${name.text}> is malformed`);
    }
    element.contentStart = element.contentEnd = element.end = ++this.at;
    // Most elements are in the default namespace, as their parent is.
    const isAsParent = element.scope === parent?.scope && parent.local === parent.name && name.prefix === undefined;
    element.namespace = isAsParent ? parent.namespace : this.namespaceOf(name, element.scope);
    return element;
  }

  private readAttributes(element: OpenElement): void {
    const { text, units } = this;
    let attributes: XmlAttribute[] | undefined;
    let prefixed: [Mutable<XmlAttribute>, Name][] | undefined;
    let declared: Map<string, string> | undefined;
    for (let start = this.at, nameStart; (nameStart = this.pastSpace(start)) > start; start = this.at) {
      const nameEnd = this.pastAttributeName(nameStart);
      const equals = this.pastSpace(nameEnd);
      if (nameEnd === nameStart || units[equals] !== EQUALS) break;
      const valueStart = this.pastSpace(equals + 1);
      const quote = units[valueStart];
      if (quote !== QUOTE && quote !== APOSTROPHE) break;
      let [end, isLiteral] = [valueStart + 1, true];
      for (let code; end < text.length && (code = units[end] ?? 0) !== quote && code !== LESS; end++)
        if (code < SPACE || code >= 0xfffe || code === AMPERSAND) isLiteral = false;
      if (units[end] !== quote) break;

      const name = this.nameAt(nameStart, nameEnd);
      if (!isLiteral) this.noteCharacters(valueStart, end);
      const written = text.slice(valueStart + 1, end);
      const value = isLiteral ? written : attributeValue(written);
      if ((name.prefix ?? name.local) === 'xmlns') {
        const prefix = name.prefix ? name.local : '';
        if (declared?.has(prefix)) this.source.isPlain = false;
        (declared ??= new Map()).set(prefix, isLiteral ? nameIn(text, units, valueStart + 1, end).text : value);
      } else {
        const attribute = { namespace: '', local: name.local, value, start, valueStart, end: end + 1 };
        // An empty array would grow by sixteen places.
        if (attributes) attributes.push(attribute);
        else attributes = [attribute];
        if (name.prefix !== undefined) (prefixed ??= []).push([attribute, name]);
      }
      if ((attributes?.length ?? 0) + (declared?.size ?? 0) > this.limits.children) {
        this.fail(`<${element.name}> has more than ${this.limits.children} attributes (limits.children)`, 'limit');
      }
      this.at = end + 1;
    }
    if (declared) element.scope = { declared, outer: element.scope };
    if (prefixed) for (const [attribute, name] of prefixed) attribute.namespace = this.namespaceOf(name, element.scope);
    if (attributes) element.attributes = attributes;
  }

  private noteCharacters(start: number, end: number): void {
    for (let at = start; at < end; at++) if (!isCharacter(this.units[at] ?? 0)) this.source.isPlain = false;
  }

  private nameAt(start: number, end: number): Name {
    const name = nameIn(this.text, this.units, start, end);
    if (!name.isPlain) this.source.isPlain = false;
    return name;
  }

  private namespaceOf({ text, prefix = '' }: Name, inner: Scope): string {
    let namespace: string | undefined;
    for (let scope: Scope | undefined = inner; scope && namespace === undefined; scope = scope.outer) {
      namespace = scope.declared.get(prefix);
    }
    if (prefix && !namespace) this.fail(`the prefix of "${text}" is not declared`);
    return namespace ?? '';
  }

  private endTag(open: OpenElement | undefined): OpenElement | undefined {
    const { units, at: start } = this;
    const length = open ? open.name.length : 0;
    if (open && isSame(units, open.start + 1, units, start + 2, length) && units[start + 2 + length] === GREATER) {
      this.at = start + 2 + length;
    } else {
      const name = this.text.slice(start + 2, this.skipName(start + 2));
      this.skipBlanks();
      if (open?.name !== name) this.fail(`</${name}> ${open ? `does not close <${open.name}>` : 'closes nothing'}`);
      if (units[this.at] !== GREATER) this.fail(`the tag </${name}> is malformed`);
    }
    // An array that has grown has sixteen places to spare, which a large document cannot afford.
    if (open.children.length > 1 && this.text.length > LARGE_LENGTH) open.children = open.children.slice();
    open.contentEnd = start;
    open.end = ++this.at;
    return open.parent;
  }

  private skipName(start: number): number {
    const { units } = this;
    let end = start;
    for (let code; (code = units[end] ?? 0) > GREATER || (code > SPACE && code !== SLASH && code !== GREATER);) end++;
    return (this.at = end);
  }

  private pastAttributeName(start: number): number {
    const { units, text } = this;
    let end = start;
    for (let code; end < text.length && !isSpace((code = units[end] ?? 0)); end++)
      if (code === SLASH || (code >= LESS && code <= GREATER)) break;
    return end;
  }

  private pastSpace(start: number): number {
    const { units } = this;
    let end = start;
    while (isSpace(units[end])) end++;
    return end;
  }

  /** Control characters too, for which libxml2 has better words. */
  private skipBlanks(): void {
    const start = this.at;
    while (this.at < this.text.length && (this.units[this.at] ?? 0) <= SPACE) this.at++;
    this.noteCharacters(start, this.at);
  }

  private fail(message: string, fault: XmlFault = 'syntax', offset = this.at): never {
    throw new XmlError(fault, message, this.source.lineAt(offset));
  }
}
