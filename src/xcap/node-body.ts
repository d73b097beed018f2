import { utf8Text } from '../xml/encoding.js';
import { XmlError } from '../xml/error.js';
import { isAttValue } from '../xml/escape.js';
import { scan, type TreeLimits } from '../xml/scanner.js';
import type { Scope, XmlElement } from '../xml/tree.js';
import { Conflict, formProblem, type Problem } from './conflict.js';

/** RFC 4825 §8.2.2: one element, which may use the prefixes in `scope`. */
export function readFragment(body: Buffer, scope: Scope | undefined, limits: TreeLimits): XmlElement {
  return asConflict(() => {
    const text = unpadded(body);
    const element = scan(text, limits, scope);
    if (element.start === 0 && element.end === text.length) return element;
    throw new XmlError('syntax', 'the body must be one element, with no XML declaration, comment or text around it');
  });
}

/** RFC 4825 §8.2.2: an AttValue, with its quotes. */
export function readAttValue(body: Buffer): string {
  const text = asConflict(() => unpadded(body));
  if (isAttValue(text)) return text;
  throw Conflict.of('not-xml-att-value', 'the body must be one value in quotes, with "<", "&" and the quote escaped');
}

/** Around a fragment all was well-formed, so the fault lies in the fragment. */
export function blamingFragment(problem: Problem): Problem {
  return problem.condition === 'not-well-formed' ? { ...problem, condition: 'not-xml-frag' } : problem;
}

// A file brings its final newline, and from Windows a byte-order mark.
function unpadded(body: Buffer): string {
  return utf8Text(body).trim();
}

function asConflict<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof XmlError ? new Conflict([blamingFragment(formProblem(error))]) : error;
  }
}
