import { XmlError, type XmlFault } from './error.js';
import { attributeValue } from './escape.js';
import { nameIn } from './names.js';
import { Source, XML_NAMESPACE, type Scope, type XmlAttribute, type XmlElement } from './tree.js';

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
const ATTRIBUTE = /[ \t\r\n]+([^ \t\r\n=/<>]+)[ \t\r\n]*=[ \t\r\n]*("[^"<]*"|'[^'<]*')/y;
const [SPACE, BANG, SLASH, GREATER, QUESTION] = [0x20, 0x21, 0x2f, 0x3e, 0x3f];

/**
 * Locates the elements and attributes of `text` and returns its root; `scope` is that of the place where a fragment
 * will stand. It refuses only what it cannot locate: whether the text is well-formed is for libxml2 to say.
 */
export function scan(text: string, limits = DEFAULT_TREE_LIMITS, scope = OUTERMOST): XmlElement {
  return new Scanner(text, limits, scope).root();
}

/**
 * For a text that is known to be well-formed: an element that `isNeeded` turns down may come without its children,
 * which saves most of the time and the memory. The root has depth 0.
 */
export function scanPart(text: string, isNeeded: (element: XmlElement, depth: number) => boolean): XmlElement {
  return new Scanner(text, NO_LIMITS, OUTERMOST, isNeeded).root();
}

class Scanner {
  private readonly source: Source;
  private at = 0;
  /** How much text may still be searched in vain, which keeps the time linear. */
  private patience: number;

  constructor(
    private readonly text: string,
    private readonly limits: TreeLimits,
    private readonly outerScope: Scope,
    private readonly isNeeded?: (element: XmlElement, depth: number) => boolean,
  ) {
    this.patience = 4 * text.length;
    this.source = new Source(text);
  }

  root(): XmlElement {
    const { text, limits } = this;
    let root: XmlElement | undefined;
    let open: OpenElement | undefined;
    let depth = 0;
    for (let start; (start = text.indexOf('<', this.at)) >= 0;) {
      this.at = start;
      const marker = text.charCodeAt(start + 1);
      if (marker === BANG || marker === QUESTION) {
        this.skipOtherMarkup();
      } else if (marker === SLASH) {
        open = this.endTag(open);
        depth--;
      } else {
        if (root && !open) this.fail('there is more than one top-level element');
        if (depth >= limits.depth) this.fail(`elements nest deeper than ${limits.depth} (limits.depth)`, 'limit');
        const element = this.startTag(open);
        root ??= element;
        if (open?.children === NO_CHILDREN) open.children = [element];
        else if (open && open.children.push(element) > limits.children) {
          this.fail(`<${open.name}> has more than ${limits.children} children (limits.children)`, 'limit');
        }
        if (text.charCodeAt(this.at - 2) !== SLASH) {
          if (this.isNeeded?.(element, depth) === false) this.passOver(element);
          open = element;
          depth++;
        }
      }
    }
    if (open) this.fail(`<${open.name}> is never closed`, 'syntax', open.start);
    return root ?? this.fail('there is no element');
  }

  /** Goes on at the end tag, where nothing within could be mistaken for it. */
  private passOver({ name }: XmlElement): void {
    if (this.patience < 0) return;
    const end = this.text.indexOf(`</${name}`, this.at);
    const content = this.text.slice(this.at, end < 0 ? undefined : end);
    const isOwn = end >= 0 && this.text.charCodeAt(end + 2 + name.length) === GREATER;
    if (!isOwn || content.includes(`<${name}`) || /<[!?]/.test(content)) this.patience -= content.length;
    else this.at = end;
  }

  private skipOtherMarkup(): void {
    const { text, at } = this;
    if (text.startsWith('<!DOCTYPE', at)) this.fail('a DOCTYPE is not accepted; remove it', 'doctype');
    if (text.startsWith('<?', at)) this.skip('<?', '?>');
    else if (text.startsWith('<!--', at)) this.skip('<!--', '-->');
    else if (text.startsWith('<![CDATA[', at)) this.skip('<![CDATA[', ']]>');
    else this.fail('"<!" opens neither a comment nor a CDATA section');
  }

  private skip(opening: string, closing: string): void {
    const end = this.text.indexOf(closing, this.at + opening.length);
    if (end < 0) this.fail(`"${opening}" is never closed by "${closing}"`);
    this.at = end + closing.length;
  }

  private startTag(parent: OpenElement | undefined): OpenElement {
    const { text, at: start } = this;
    const name = nameIn(text, start + 1, this.skipName(start + 1));
    if (!name) this.fail('a "<" begins no tag; in text, write it as &lt;');
    const element: OpenElement = {
      source: this.source,
      name,
      namespace: '',
      local: name,
      parent,
      scope: parent?.scope ?? this.outerScope,
      attributes: NO_ATTRIBUTES,
      children: NO_CHILDREN,
      start,
      attributesEnd: 0,
      contentStart: 0,
      contentEnd: 0,
      end: 0,
    };
    if (text.charCodeAt(this.at) <= SPACE) this.readAttributes(element);
    element.attributesEnd = this.at;
    this.skipSpace();
    if (text.charCodeAt(this.at) === SLASH) this.at++;
    if (text.charCodeAt(this.at) !== GREATER) this.fail(`the tag <${name}> is malformed`);
    element.contentStart = element.contentEnd = element.end = ++this.at;
    // Most elements are in the default namespace, as their parent is.
    if (element.scope === parent?.scope && parent.local === parent.name && !name.includes(':'))
      element.namespace = parent.namespace;
    else this.expand(element, element.scope, true);
    return element;
  }

  private readAttributes(element: OpenElement): void {
    const attributes: Mutable<XmlAttribute>[] = [];
    let declared: Map<string, string> | undefined;
    for (let match; (ATTRIBUTE.lastIndex = this.at), (match = ATTRIBUTE.exec(this.text));) {
      const [, name = '', quoted = ''] = match;
      const [start, end] = [this.at, ATTRIBUTE.lastIndex];
      const value = attributeValue(quoted.slice(1, -1));
      if (name === 'xmlns' || name.startsWith('xmlns:')) (declared ??= new Map()).set(name.slice(6), nameIn(value));
      else attributes.push({ namespace: '', local: nameIn(name), value, start, valueStart: end - quoted.length, end });
      if (attributes.length + (declared?.size ?? 0) > this.limits.children) {
        this.fail(`<${element.name}> has more than ${this.limits.children} attributes (limits.children)`, 'limit');
      }
      this.at = end;
    }
    if (declared) element.scope = { declared, outer: element.scope };
    for (const attribute of attributes) this.expand(attribute, element.scope, false);
    element.attributes = attributes;
  }

  private expand(node: { namespace: string; local: string }, inner: Scope, takesDefault: boolean): void {
    const colon = node.local.indexOf(':');
    if (colon < 0 && !takesDefault) return;
    const prefix = colon < 0 ? '' : node.local.slice(0, colon);
    let namespace: string | undefined;
    for (let scope: Scope | undefined = inner; scope && namespace === undefined; scope = scope.outer) {
      namespace = scope.declared.get(prefix);
    }
    if (prefix && !namespace) this.fail(`the prefix of "${node.local}" is not declared`);
    node.namespace = namespace ?? '';
    if (colon >= 0) node.local = nameIn(node.local, colon + 1);
  }

  private endTag(open: OpenElement | undefined): OpenElement | undefined {
    const start = this.at;
    const expected = open?.name ?? '';
    const isPlain = this.text.charCodeAt(start + 2 + expected.length) === GREATER;
    this.at = isPlain ? start + 2 + expected.length : start;
    const name =
      isPlain && this.text.slice(start + 2, this.at) === expected
        ? expected
        : this.text.slice(start + 2, this.skipName(start + 2));
    this.skipSpace();
    if (open?.name !== name) this.fail(`</${name}> ${open ? `does not close <${open.name}>` : 'closes nothing'}`);
    if (this.text.charCodeAt(this.at) !== GREATER) this.fail(`the tag </${name}> is malformed`);
    open.contentEnd = start;
    open.end = ++this.at;
    return open.parent;
  }

  private skipName(start: number): number {
    let end = start;
    for (let code; (code = this.text.charCodeAt(end)) > SPACE && code !== SLASH && code !== GREATER;) end++;
    return (this.at = end);
  }

  private skipSpace(): void {
    while (this.text.charCodeAt(this.at) <= SPACE) this.at++;
  }

  private fail(message: string, fault: XmlFault = 'syntax', offset = this.at): never {
    throw new XmlError(fault, message, this.source.lineAt(offset));
  }
}
