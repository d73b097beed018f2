import { asBuffer, utf8Text } from './encoding.js';
import { XmlError } from './error.js';
import { withWellFormed, type Validate } from './libxml.js';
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
  return withWellFormed(bytes, (validate) => use(root, validate));
}
