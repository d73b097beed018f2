import { percentDecode } from '../../xcap/uri.js';
import { listOf, mediaTypeOf, parseParameters, uriIn } from '../message/fields.js';
import { headerOf, type Header, type Request } from '../message/message.js';
import { Rejection } from '../message/rejection.js';
import { readBody, type Body } from './body.js';
import { DIFF_TYPE } from './diff-document.js';

const EVENT = 'xcap-diff';
export const ALLOW_EVENTS: Header = ['Allow-Events', EVENT];
// RFC 5875 §4.5
const DEFAULT_SECONDS = 3600;

/** RFC 5875 §4.3. */
export type Mode = 'no-patching' | 'xcap-patching' | 'aggregate';

/** What a SUBSCRIBE asks for. */
export interface Wish extends Body {
  /** As a NOTIFY repeats it. */
  readonly event: string;
  readonly mode: Mode;
  readonly seconds: number;
  /** The usage that an MC server follows as a whole. */
  readonly auid: string | undefined;
  /** RFC 3325 §9.1: a SIP URI, a tel URI, or one of each in that order. */
  readonly assertedIdentities: readonly string[];
}

export function readWish(request: Request): Wish {
  const { event, mode } = eventOf(request);
  requireAcceptable(request);
  const expires = headerOf(request, 'expires') ?? String(DEFAULT_SECONDS);
  if (!/^\d+$/.test(expires)) throw new Rejection(400, 'Expires is a number of seconds.');
  const auid = /;auid=([^;?@]*)/i.exec(request.uri)?.[1];
  const identities = listOf(request, 'p-asserted-identity').map(uriIn).filter(Boolean);
  const isSip = (identity: string): boolean => /^sips?:/i.test(identity);
  return {
    event,
    mode,
    seconds: Number(expires),
    auid: auid && percentDecode(auid),
    assertedIdentities: [identities.find(isSip) ?? [], identities.find((identity) => !isSip(identity)) ?? []].flat(),
    ...readBody(request),
  };
}

// RFC 6665 §8.2.1
function eventOf(request: Request): Pick<Wish, 'event' | 'mode'> {
  const { value, parameters } = parseParameters(headerOf(request, 'event') ?? '');
  if (value !== EVENT) throw new Rejection(489, `The only event package here is ${EVENT}.`, [ALLOW_EVENTS]);
  const id = parameters.get('id');
  const asked = parameters.get('diff-processing')?.toLowerCase();
  const mode = asked === 'xcap-patching' || asked === 'aggregate' ? asked : 'no-patching';
  return { event: id ? `${EVENT};id=${id}` : EVENT, mode };
}

// RFC 5875 §4.4
function requireAcceptable(request: Request): void {
  const accepted = listOf(request, 'accept').map((range) => mediaTypeOf(range));
  if (accepted.length === 0 || [DIFF_TYPE, 'application/*', '*/*'].some((range) => accepted.includes(range))) return;
  throw new Rejection(406, `Notifications are ${DIFF_TYPE}. Add that to Accept.`);
}
