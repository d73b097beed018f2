import type { Outcome } from '../client-transactions.js';
import { requestIn } from '../dialog.js';
import { NO_BODY, type Header, type Request } from '../message/message.js';
import { UNFRAGMENTED_BYTES } from '../sender.js';
import type { SipLimits } from '../settings.js';
import { DIFF_TYPE, diffDocument } from './diff-document.js';
import { stateOf, type Ending } from './endings.js';
import { isTooLarge } from './fate.js';
import type { Terms } from './terms.js';

const DATAGRAM_BYTES = 60_000;
// The start line's words, Via, Content-Length, and what the CSeq and the state may add.
const UNCOUNTED_BYTES = 200;

export interface Content {
  readonly xcapRoot: string;
  readonly reports: readonly string[];
}

/** RFC 6665 §4.2.2. */
export function notifyOf(terms: Terms, sequence: number, ending: Ending | undefined, content?: Content): Request {
  const { method, uri, headers: own } = requestIn(terms.dialog, 'NOTIFY', sequence);
  const headers: Header[] = [...own, ['Event', terms.event], ['Subscription-State', stateOf(ending, terms.expires)]];
  if (!content) return { method, uri, headers, body: NO_BODY };
  headers.push(['Content-Type', DIFF_TYPE]);
  return { method, uri, headers, body: diffDocument(content.xcapRoot, content.reports) };
}

/** At least as many bytes as the request has when it leaves. */
export function bytesOf({ uri, headers, body }: Request, localHost: string): number {
  const lines = headers.reduce((sum, [name, value]) => sum + name.length + Buffer.byteLength(value) + 4, 0);
  return UNCOUNTED_BYTES + localHost.length + Buffer.byteLength(uri) + lines + body.length;
}

/** How large a NOTIFY may be on the way to one subscriber. */
export interface Way {
  /** A larger one is never sent: it would cost others their connection, or could not leave. */
  readonly limit: number;
  /** A larger one has failed, so reports are spread to stay within this. */
  readonly aim: number;
}

export function wayOf({ dialog }: Terms, { proxiedBytes }: SipLimits): Way {
  const limit = dialog.routes.length > 0 ? proxiedBytes : Infinity;
  return { limit, aim: limit };
}

/** What the failure of a NOTIFY of so many bytes shows of the way. */
export function narrowed({ limit, aim }: Way, outcome: Outcome, bytes: number, { proxiedBytes }: SipLimits): Way {
  const failure = 'failure' in outcome ? outcome.failure : undefined;
  if (failure === 'oversized') limit = Math.min(DATAGRAM_BYTES, bytes - 1);
  // There may be a proxy that does not record its route.
  if (failure === 'broken' && bytes > proxiedBytes) aim = proxiedBytes;
  if (isTooLarge(outcome)) aim = Math.max(UNFRAGMENTED_BYTES, Math.min(proxiedBytes, bytes / 2));
  return { limit, aim: Math.min(limit, aim) };
}
