import { XmlError } from '../xml/error.js';
import type { SchemaError, Validate } from '../xml/libxml.js';
import type { TreeLimits } from '../xml/scanner.js';
import { lineOf, type XmlElement } from '../xml/tree.js';
import { clip, formProblem, type Problem, type Problems } from './conflict.js';

export interface Rejection {
  readonly valid: false;
  readonly problems: Problems;
  /** How many further problems are not listed. */
  readonly omitted: number;
}

const LISTED_PROBLEMS = 10;

// Loaded on first use, because a server's main thread never needs libxml2.
let reader: typeof import('../xml/read.js') | undefined;

export type Judge<Verdict> = (root: XmlElement, validate: Validate) => Verdict;

/** Checks the form of a document, and leaves the rest to `judge`. */
export async function checkForm<Verdict>(
  bytes: Uint8Array,
  limits: TreeLimits,
  judge: Judge<Verdict>,
): Promise<Verdict | Rejection> {
  const { withDocument } = (reader ??= await import('../xml/read.js'));
  try {
    return withDocument(bytes, judge, limits);
  } catch (error) {
    if (error instanceof XmlError) return { valid: false, problems: [formProblem(error)], omitted: 0 };
    throw error;
  }
}

/** Nothing, if there are no faults. Only those that will be listed are described. */
export function rejection<Fault>(faults: readonly Fault[], describe: (fault: Fault) => Problem): Rejection | undefined {
  const [first, ...others] = faults.slice(0, LISTED_PROBLEMS).map(describe);
  return first && { valid: false, problems: [first, ...others], omitted: faults.length - 1 - others.length };
}

/** libxml2's words, less the document's own namespace, which it repeats before every name. */
export function schemaProblem({ line, message }: SchemaError, root: XmlElement): Problem {
  const phrase = message
    .trim()
    .replaceAll(`{${root.namespace}}`, '')
    .replace(/ of the (?:local )?(?:atomic|union) type( '[^']*')?/, (_, type = '') =>
      type ? ` of${type as string}` : '',
    );
  return { condition: 'schema-validation-error', phrase: clip(phrase), line };
}

export function wrongRoot(root: XmlElement, expected: string): Rejection {
  const found = `<${root.local}> in ${root.namespace ? `the namespace ${root.namespace}` : 'no namespace'}`;
  const phrase = clip(`the root element is ${found}, where ${expected} is expected`);
  return { valid: false, problems: [{ condition: 'schema-validation-error', phrase, line: lineOf(root) }], omitted: 0 };
}
