import { isCertainlyValid } from './certain/valid.js';
import { isCertainlyWellFormed } from './certain/well-formed.js';
import { asBuffer, utf8Text } from './encoding.js';
import { XmlError } from './error.js';
import { withUnparsed, withWellFormed, type Validate } from './libxml.js';
import { DEFAULT_TREE_LIMITS, scan } from './scanner.js';
import type { XmlElement } from './tree.js';

/** Hands `use` a UTF-8, well-formed document within the limits, or throws `XmlError`. */
export function withDocument<Result>(
  bytes: Uint8Array,
  use: (root: XmlElement, validate: Validate) => Result,
  limits = DEFAULT_TREE_LIMITS,
): Result {
  const text = utf8Text(asBuffer(bytes));
  if (text.length === 0) throw new XmlError('syntax', 'the document is empty');
  // The scanner goes first: libxml2 must see no DOCTYPE, and nothing beyond the limits.
  const root = scan(text, limits);
  if (!isCertainlyWellFormed(root)) return withWellFormed(bytes, (validate) => use(root, validate));
  return withUnparsed(bytes, (validate) =>
    use(root, (file, excerpt) =>
      excerpt === undefined && isCertainlyValid(root, file) ? [] : validate(file, excerpt),
    ),
  );
}
