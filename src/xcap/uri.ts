import { isAddress, normalizeXui, type Address, type Collection } from './address.js';
import { quote, Refusal } from './refusal.js';

/** An XCAP URI, less its root. */
export interface XcapUri {
  readonly target: Address | Collection;
  /** Decoded; present when the URI names a node. */
  readonly nodeSelector: string | undefined;
  /** Still encoded, because it is read only with a node selector. */
  readonly query: string;
}

const SEPARATOR = /\/(?:~|%7e){2}(?:\/|$)/i;
const CONTROL = /[\p{Cc}\uFFFE\uFFFF]|\p{Cs}/u;
// Three of these fit an index entry of either store.
const MAX_SEGMENT_BYTES = 800;

/** RFC 4825 §6. `path` is what follows the XCAP root and its slash, as it was sent. */
export function parseXcapUri(path: string): XcapUri {
  const queryAt = path.indexOf('?');
  const query = queryAt < 0 ? '' : path.slice(queryAt + 1);
  const selectors = queryAt < 0 ? path : path.slice(0, queryAt);
  const separator = SEPARATOR.exec(selectors);
  if (!separator) return { target: parseDocumentSelector(selectors), nodeSelector: undefined, query };

  const target = parseDocumentSelector(selectors.slice(0, separator.index));
  if (!isAddress(target)) throw new Refusal('not-found', 'A node selector must follow a document, not a collection.');
  return { target, nodeSelector: percentDecode(selectors.slice(separator.index + separator[0].length)), query };
}

/** The address in a path that has to name a whole document. */
export function parseAddress(path: string): Address {
  const { target, nodeSelector } = parseXcapUri(path);
  if (isAddress(target) && nodeSelector === undefined) return target;
  throw new Refusal('malformed', `${quote(path)} is not the address of a whole document.`);
}

function parseDocumentSelector(selector: string): Address | Collection {
  const [auid = '', tree, ...rest] = selector.split('/').map(decodeSegment);
  const xui = tree === 'users' ? normalizeXui(rest.shift() ?? '') : '';
  if (auid && (xui || tree === 'global')) {
    if (rest.length === 1 && rest[0] === '') return { auid, xui };
    const name = rest.join('/');
    if (rest.some((segment) => segment.includes('/'))) {
      throw new Refusal('malformed', 'A document name cannot hold an escaped slash.');
    }
    if (rest.length > 0 && !rest.includes('')) return { auid, xui, name: withinLength(name) };
  }
  throw new Refusal(
    'not-found',
    `${quote(selector)} is no XCAP resource. Use AUID/users/XUI/NAME or AUID/global/NAME; without NAME, the trailing slash names a collection.`,
  );
}

function decodeSegment(encoded: string): string {
  const segment = percentDecode(encoded);
  if (segment === '.' || segment === '..') throw new Refusal('malformed', 'A path cannot hold "." or ".." segments.');
  if (/[^ -~]/.test(segment) && CONTROL.test(segment))
    throw new Refusal('malformed', `${quote(encoded)} holds a control character.`);
  return withinLength(segment);
}

function withinLength(segment: string): string {
  // A UTF-16 unit takes at most three bytes.
  if (3 * segment.length <= MAX_SEGMENT_BYTES || Buffer.byteLength(segment) <= MAX_SEGMENT_BYTES) return segment;
  throw new Refusal('uri-too-long', `An XUI or a document name has at most ${MAX_SEGMENT_BYTES} bytes.`);
}

export function percentDecode(text: string): string {
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    throw new Refusal('malformed', `${quote(text)} is not percent-encoded UTF-8. Write a percent sign as %25.`);
  }
}
