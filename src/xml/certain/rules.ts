// What an element has to meet, made from an XSD's declarations when they are first needed.
import type { ExpandedName } from '../tree.js';
import { contentModel, wildcard, type State } from './content-model.js';
import { namedSimpleType, simpleType, type SimpleType } from './simple-types.js';
import { componentKey, given, lookUp, partsOf, requireOnly, Unsupported, type Components, type Part } from './xsd.js';

export interface AttributeRule extends ExpandedName {
  readonly type: SimpleType;
  readonly required: boolean;
}

/** With neither `text` nor `children`, the element is empty. */
export interface ElementRule {
  readonly attributes: readonly AttributeRule[];
  readonly otherAttributes?: ((namespace: string) => boolean) | undefined;
  readonly text?: SimpleType | undefined;
  readonly children?: State<Rule> | undefined;
}

/** `lax`: no declaration is known, so only what is declared below it is checked. `unknown`: left to libxml2. */
export type Rule = ElementRule | 'lax' | 'unknown';

export interface Schema {
  element(name: ExpandedName): Rule;
  attribute(name: ExpandedName): SimpleType | undefined;
}

const PARTICLES = ['sequence', 'choice', 'group', 'all'];

export function schemaOf(components: Components): Schema {
  const rules = new Map<Part['node'], Rule>();
  const attributeTypes = new Map<Part, SimpleType>();

  const declared = (declaration: Part): Rule => {
    let rule = rules.get(declaration.node);
    try {
      rule ??= ofElement(declaration);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
    }
    rules.set(declaration.node, (rule ??= 'unknown'));
    return rule;
  };

  const element: Schema['element'] = ({ namespace, local }) => {
    const declaration = components.get(componentKey('element', namespace, local));
    return declaration ? declared(declaration) : 'lax';
  };

  const ruleFor = (term: Part, child: ExpandedName): Rule => {
    if (term.node.local === 'element') return declared(term);
    const rule = element(child);
    return rule === 'lax' && (given(term, 'processContents') ?? 'strict') === 'strict' ? 'unknown' : rule;
  };

  const ofElement = (declaration: Part): ElementRule => {
    requireOnly(declaration, 'name', 'type', 'minOccurs', 'maxOccurs');
    const [name, [inline, ...constraints]] = [given(declaration, 'type'), partsOf(declaration)];
    if (!name === !inline || constraints.length > 0) throw new Unsupported('element');
    const { particles, attributes, otherAttributes, text } = inline
      ? ofType(inline)
      : ofNamedType(declaration, name ?? '');
    // All in one shape, which V8 reads faster.
    return {
      attributes,
      otherAttributes,
      text,
      children: particles.length > 0 ? contentModel(components, particles, ruleFor) : undefined,
    };
  };

  type Type = ElementRule & { particles: Part[] };

  const ofNamedType = (part: Part, name: string): Type => {
    const text = namedSimpleType(components, part, name);
    return text ? { attributes: [], particles: [], text } : ofType(lookUp(components, 'type', part, name));
  };

  const ofType = (type: Part): Type => {
    if (type.node.local === 'simpleType') return { attributes: [], particles: [], text: simpleType(components, type) };
    requireOnly(type, 'name');
    const [content] = partsOf(type);
    if (!content?.node.local.endsWith('Content')) return extended({ attributes: [], particles: [] }, partsOf(type));
    const [extension] = partsOf(content);
    requireOnly(content);
    if (extension?.node.local !== 'extension') throw new Unsupported('restriction');
    return extended(ofNamedType(extension, given(extension, 'base') ?? ''), partsOf(extension));
  };

  const extended = (base: Type, parts: readonly Part[]): Type =>
    parts.reduce((type, part): Type => {
      const kind = part.node.local;
      if (PARTICLES.includes(kind)) return { ...type, particles: [...type.particles, part] };
      if (kind === 'attribute') return { ...type, attributes: [...type.attributes, ofAttribute(part)] };
      if (kind !== 'anyAttribute' || given(part, 'processContents') !== 'lax') throw new Unsupported(kind);
      return { ...type, otherAttributes: wildcard(part) };
    }, base);

  const ofAttribute = (part: Part): AttributeRule => {
    requireOnly(part, 'name', 'ref', 'type', 'use');
    const [reference, use = 'optional'] = [given(part, 'ref'), given(part, 'use')];
    if (use === 'prohibited') throw new Unsupported(use);
    const declaration = reference ? lookUp(components, 'attribute', part, reference) : part;
    const [namespace, local] = [reference ? declaration.target : '', given(declaration, 'name') ?? ''];
    return { namespace, local, type: typeOfAttribute(declaration), required: use === 'required' };
  };

  const typeOfAttribute = (declaration: Part): SimpleType => {
    const [name, [inline]] = [given(declaration, 'type'), partsOf(declaration)];
    const type =
      attributeTypes.get(declaration) ??
      (name ? namedSimpleType(components, declaration, name) : inline && simpleType(components, inline));
    if (!type || given(declaration, 'fixed') !== undefined) return { family: 'other', accepts: () => false };
    attributeTypes.set(declaration, type);
    return type;
  };

  return {
    element,
    attribute({ namespace, local }) {
      const declaration = components.get(componentKey('attribute', namespace, local));
      return declaration && typeOfAttribute(declaration);
    },
  };
}
