import type { Authenticator, Proof, Proven } from '../../access/authenticator.js';
import type { Caller } from '../../access/caller.js';
import { CLOCK_SKEW_SECONDS } from '../../access/claims.js';
import type { Entry } from '../../documents/subscriptions/holding.js';
import { encodeSegment } from '../../xcap/address.js';
import { hasMoved, openDialog, refreshDialog, type Arrival, type Dialog } from '../dialog.js';
import { Rejection } from '../message/rejection.js';
import type { SipSettings } from '../settings.js';
import type { Flow } from '../transport/flow.js';
import type { Mode, Wish } from './request.js';

/** What a SUBSCRIBE was granted. It is stored as JSON, so a later release has to read what this one wrote. */
export interface Terms {
  readonly dialog: Dialog;
  readonly event: string;
  readonly mode: Mode;
  readonly entries: readonly string[];
  /** The caller's name. */
  readonly subscriber: string;
  readonly proof: Proof;
  readonly isWholeUsage: boolean;
  /** In milliseconds since 1970. */
  readonly expires: number;
}

export interface Grant {
  readonly terms: Terms;
  readonly caller: Caller;
  readonly seconds: number;
}

export interface TermsParts {
  readonly authenticator: Authenticator;
  readonly settings: SipSettings;
}

/** Whom the request itself proves its sender to be. */
function identify({ authenticator }: TermsParts, wish: Wish, flow: Flow, held?: Terms): Promise<Proven | undefined> {
  const { token, assertedIdentities: identity } = wish;
  // A proxy asserts an identity on every request. That must not take the place of a token that is running out.
  const hasToken = held?.proof.kind === 'token' || held?.proof.kind === 'admin-token';
  if (hasToken && token === undefined) return Promise.resolve(undefined);
  const over = flow.protocol === 'UDP' ? 'sip-udp' : 'sip-stream';
  return authenticator.prove({ address: flow.host, token, asserted: identity[0] ? { identity, over } : undefined });
}

/** RFC 6665 §4.2.1; `held` are the terms that a refresh replaces. */
export async function grant(parts: TermsParts, arrival: Arrival, wish: Wish, held?: Terms): Promise<Grant> {
  const sender = await identify(parts, wish, arrival.flow, held);
  const { caller, proof } = sender ?? (await earlierCaller(parts, held));
  if (held && held.subscriber !== caller.name) throw new Rejection(403, 'This subscription belongs to another caller.');
  const isWholeUsage = wish.entries === undefined && (held?.isWholeUsage ?? wish.auid !== undefined);
  if (isWholeUsage) requireServerOnStream(caller, arrival.flow);
  const dialog = held ? refreshDialog(held.dialog, arrival, isWholeUsage) : openDialog(arrival, isWholeUsage);
  if (held && !sender && hasMoved(held.dialog, dialog)) {
    throw new Rejection(403, 'A refresh that moves the subscription to another host needs credentials.');
  }

  const entries = wish.entries ?? held?.entries ?? (wish.auid ? [`${encodeSegment(wish.auid)}/`] : []);
  requireCount(entries, parts.settings.limits.entries);
  const seconds = lifetime(wish.seconds, parts.settings.maxExpiresSeconds, caller);
  const { event, mode } = wish;
  const expires = Date.now() + seconds * 1000;
  const terms = { dialog, event, mode, entries, subscriber: caller.name, proof, isWholeUsage, expires };
  return { terms, caller, seconds };
}

/** The terms as they are stored: without the connection, which no other process can use. */
export class TermsEntry implements Entry {
  constructor(private readonly granted: Terms) {}

  get subscriber(): string {
    return this.granted.subscriber;
  }

  get expires(): number {
    return this.granted.expires;
  }

  /** Written anew each time, since the text would be a fifth of a subscription's memory. */
  get terms(): string {
    const { dialog } = this.granted;
    const { protocol, host, port } = dialog.nextHop;
    return JSON.stringify({ ...this.granted, dialog: { ...dialog, nextHop: { protocol, host, port } } });
  }
}

export function termsOf({ terms }: Entry): Terms {
  return JSON.parse(terms) as Terms;
}

async function earlierCaller({ authenticator }: TermsParts, held: Terms | undefined): Promise<Proven> {
  // Not even for a public document: a stranger could point NOTIFYs at anyone.
  if (!held) {
    throw new Rejection(403, 'Sign in: send an access token in the body, or P-Asserted-Identity from a trusted peer.');
  }
  await authenticator.vouch(held.proof);
  return { caller: authenticator.reinstate(held.proof), proof: held.proof };
}

function requireServerOnStream({ role }: Caller, { protocol }: Flow): void {
  if (role === 'user') throw new Rejection(403, ';auid= is for MC servers (auth.servers). Send a resource list.');
  if (protocol === 'UDP') throw new Rejection(403, 'A subscription with ;auid= needs TCP or TLS.');
}

function requireCount({ length }: readonly string[], limit: number): void {
  if (length === 0) throw new Rejection(400, 'Name what to follow: send a resource list with at least one <entry>.');
  if (length > limit) throw new Rejection(413, `A subscription has at most ${limit} entries (sip.limits.entries).`);
}

// For as long as a GET with the token would be answered.
function lifetime(asked: number, longest: number, { expires = Infinity }: Caller): number {
  const left = Math.floor((expires - Date.now()) / 1000) + CLOCK_SKEW_SECONDS;
  if (asked > 0 && left < 1) throw new Rejection(403, 'The token is at its end. Send a new one.');
  return Math.max(0, Math.min(asked, longest, left));
}
