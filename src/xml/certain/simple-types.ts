import { expand, given, lookUp, partsOf, Unsupported, XS, type Components, type Part } from './xsd.js';

/** `accepts` is true only for values that are valid, and need not be true for all of those. */
export interface SimpleType {
  readonly family: 'text' | 'integer' | 'id' | 'other';
  accepts(value: string): boolean;
}

export const ANY_TEXT: SimpleType = { family: 'text', accepts: () => true };
const NONE: SimpleType = { family: 'other', accepts: () => false };
const matching = (form: RegExp, family: SimpleType['family'] = 'other'): SimpleType => ({
  family,
  accepts: (value) => form.test(value),
});
const integer = (least: number, most: number): SimpleType => ({
  family: 'integer',
  accepts: (value) => /^\d{1,15}$/.test(value) && Number(value) >= least && Number(value) <= most,
});

// None takes white space around a value, which libxml2 strips for some types only.
const BUILT_IN: Readonly<Record<string, SimpleType>> = {
  string: ANY_TEXT,
  normalizedString: ANY_TEXT,
  token: ANY_TEXT,
  boolean: matching(/^(?:true|false|1|0)$/),
  integer: integer(0, Infinity),
  nonNegativeInteger: integer(0, Infinity),
  positiveInteger: integer(1, Infinity),
  unsignedInt: integer(0, 2 ** 32 - 1),
  unsignedShort: integer(0, 65_535),
  unsignedByte: integer(0, 255),
  hexBinary: matching(/^(?:[\dA-Fa-f]{2}){0,999}$/),
  language: matching(/^[a-z]{2,3}(?:-[A-Za-z\d]{2,8}){0,3}$/),
  duration: matching(/^PT\d{1,6}[HMS]$/),
  dateTime: matching(/^[12]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\dZ$/),
  ID: matching(/^[A-Za-z_][\w.-]*$/, 'id'),
  anyURI: matching(/^(?:[a-z]+:[\w+][\w.~:@+;=-]*|https?:\/\/[a-z\d][a-z\d.-]*(?::\d{1,5})?(?:\/[\w./~-]*)?)?$/),
};

/** The type that `name` stands for in `part`; absent if it is a complex one. */
export function namedSimpleType(components: Components, part: Part, name: string): SimpleType | undefined {
  const [namespace, local] = expand(part, name);
  if (namespace === XS) return BUILT_IN[local] ?? NONE;
  const definition = lookUp(components, 'type', part, name);
  return definition.node.local === 'simpleType' ? simpleType(components, definition) : undefined;
}

export function simpleType(components: Components, definition: Part): SimpleType {
  const [derivation] = partsOf(definition);
  if (!derivation) throw new Unsupported('simpleType');
  const named = (name: string): SimpleType => namedSimpleType(components, derivation, name) ?? NONE;
  const base = given(derivation, 'base');
  if (base) return restricted(named(base), partsOf(derivation));
  if (derivation.node.local !== 'union') return NONE;
  const members = [
    ...(given(derivation, 'memberTypes')?.trim().split(/\s+/).map(named) ?? []),
    ...partsOf(derivation).map((member) => simpleType(components, member)),
  ];
  if (members.some(({ family }) => family === 'id')) return NONE;
  return { family: 'other', accepts: (value) => members.some((member) => member.accepts(value)) };
}

function restricted(base: SimpleType, facets: readonly Part[]): SimpleType {
  const values = (facet: string): string[] =>
    facets.filter(({ node }) => node.local === facet).map((part) => given(part, 'value') ?? '');
  const { family } = base;
  const [choices, lows, highs] = [values('enumeration'), values('minInclusive'), values('maxInclusive')];
  const understood =
    family === 'integer' ? choices.length + lows.length + highs.length : family === 'text' ? choices.length : 0;
  if (understood < facets.length) return NONE;
  const [least, most] = [Math.max(...lows.map(Number)), Math.min(...highs.map(Number))];
  return {
    family,
    accepts: (value) =>
      base.accepts(value) &&
      (choices.length === 0 || choices.includes(value)) &&
      (family !== 'integer' || (Number(value) >= least && Number(value) <= most)),
  };
}
