import { declaredElements } from '../../../xml/xsd-declarations.js';
import type { Edition } from './edition.js';
import { editionsOf } from './editions.js';

/** A type that the schema of an edition gives to an element. */
export interface Declaration {
  readonly schema: string;
  readonly type: string;
}

/** What the editions of a service declare, as one of them sees it: its own declarations come first. */
export interface Vocabulary {
  /** The global elements of its own schema, which that schema checks wherever they stand. */
  readonly own: ReadonlySet<string>;
  /** The global elements of any edition. */
  readonly extensions: ReadonlyMap<string, readonly Declaration[]>;
  /** The elements that have fixed places. */
  readonly fixed: ReadonlyMap<string, readonly Declaration[]>;
}

const bySchema = new Map<string, ReturnType<typeof declaredElements>>();
const byEdition = new Map<Edition, Vocabulary>();

function declaredIn(schema: string): ReturnType<typeof declaredElements> {
  const declared = bySchema.get(schema) ?? declaredElements(schema);
  bySchema.set(schema, declared);
  return declared;
}

export function vocabularyOf(edition: Edition): Vocabulary {
  const vocabulary = byEdition.get(edition) ?? readVocabulary(edition);
  byEdition.set(edition, vocabulary);
  return vocabulary;
}

function readVocabulary(edition: Edition): Vocabulary {
  const [extensions, fixed] = [new Map<string, Declaration[]>(), new Map<string, Declaration[]>()];
  for (const { schema } of new Set([edition, ...editionsOf(edition.service)])) {
    for (const { name, type = 'xs:anyType', global } of declaredIn(schema)) {
      const table = global ? extensions : fixed;
      const known = table.get(name) ?? [];
      const isKnown = known.some((other) => other.type === type && (other.schema === schema || type.startsWith('xs:')));
      if (!isKnown) table.set(name, [...known, { schema, type }]);
    }
  }
  const own = new Set(declaredIn(edition.schema).flatMap(({ name, global }) => (global ? name : [])));
  return { own, extensions, fixed };
}
