// A check over the scanner's tree that can only say "certainly valid". All other documents, and every error message,
// are libxml2's, which has to parse a document again.
import { packageFile } from '../../runtime/package-file.js';
import { textOf, type XmlElement } from '../tree.js';
import { schemaOf, type ElementRule, type Rule, type Schema } from './rules.js';
import { ANY_TEXT, type SimpleType } from './simple-types.js';
import { readComponents, Unsupported } from './xsd.js';

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
const LAX: ElementRule = { attributes: [], otherAttributes: () => true, text: undefined, children: undefined };

const schemas = new Map<string, Schema | undefined>();

/** `root` is that of a document which is certainly well-formed. */
export function isCertainlyValid(root: XmlElement, file: string): boolean {
  if (root.source.hasMixedContent) return false;
  if (!schemas.has(file)) schemas.set(file, load(file));
  const schema = schemas.get(file);
  const rule = schema?.element(root);
  return !!schema && typeof rule === 'object' && new Check(schema).element(root, rule);
}

// Only with our own schemas has the check been held against libxml2.
function load(file: string): Schema | undefined {
  try {
    return file.startsWith(packageFile('schemas/')) ? schemaOf(readComponents(file)) : undefined;
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}

class Check {
  private readonly ids = new Set<string>();

  constructor(private readonly schema: Schema) {}

  element(element: XmlElement, rule: Rule): boolean {
    if (rule === 'unknown' || !this.attributes(element, rule === 'lax' ? LAX : rule)) return false;
    const { children, contentStart, contentEnd } = element;
    if (rule === 'lax') return children.every((child) => this.element(child, this.schema.element(child)));
    if (rule.text) return children.length === 0 && (rule.text === ANY_TEXT || this.value(rule.text, textOf(element)));
    // A type whose model is an empty sequence takes not even white space.
    if (children.length === 0) return contentStart === contentEnd && (rule.children?.isFinal ?? true);

    let state = rule.children;
    for (const child of children) {
      const move = state?.move(child);
      if (!move || !this.element(child, move.rule)) return false;
      state = move.next;
    }
    return !!state?.isFinal;
  }

  private attributes({ attributes }: XmlElement, rule: ElementRule): boolean {
    let missing = 0;
    for (const { required } of rule.attributes) if (required) missing++;
    for (const attribute of attributes) {
      const { namespace, local, value } = attribute;
      const own = rule.attributes.find((one) => one.local === local && one.namespace === namespace);
      // A hint at where schemas are, which libxml2 passes over once it has been given one.
      if (namespace === XSI && local === 'schemaLocation') continue;
      if (namespace === XSI || !(own ?? rule.otherAttributes?.(namespace))) return false;
      const type = own?.type ?? this.schema.attribute(attribute);
      if (type && !this.value(type, value)) return false;
      if (own?.required) missing--;
    }
    return missing === 0;
  }

  private value(type: SimpleType, value: string): boolean {
    return type.accepts(value) && (type.family !== 'id' || this.ids.size < this.ids.add(value).size);
  }
}
