import type { Authenticator } from '../../access/authenticator.js';
import { ANONYMOUS, type Caller } from '../../access/caller.js';
import type { Context } from '../../documents/context.js';
import { encodeSegment } from '../../xcap/address.js';
import { hasMoved, openDialog, refreshDialog, type Arrival, type Dialog } from '../dialog.js';
import { Rejection } from '../message/rejection.js';
import type { SipSettings } from '../settings.js';
import type { Flow } from '../transport/flow.js';
import type { Wish } from './request.js';
import { resolve } from './resources.js';
import type { View } from './state.js';

/** What a SUBSCRIBE was granted. */
export interface Terms {
  readonly dialog: Dialog;
  readonly event: string;
  readonly entries: readonly string[];
  readonly view: View;
  /** Why the first entry that is not followed is left out. */
  readonly leftOut: string | undefined;
  readonly hasToken: boolean;
  readonly isWholeUsage: boolean;
  readonly seconds: number;
  /** In milliseconds since 1970. */
  readonly expires: number;
}

export interface TermsParts {
  readonly documents: Context;
  readonly authenticator: Authenticator;
  readonly settings: SipSettings;
  /** The paths under which an absolute URI has the XCAP root, without a trailing slash. */
  readonly roots: readonly string[];
}

/** Whom the request itself proves its sender to be. */
export async function identify({ authenticator }: TermsParts, wish: Wish, flow: Flow, held?: Terms): Promise<Caller> {
  const { token, assertedIdentity: identity } = wish;
  // A proxy asserts an identity on every request. That must not take the place of a token that is running out.
  if (held?.hasToken && token === undefined) return ANONYMOUS;
  const over = flow.protocol === 'UDP' ? 'sip-udp' : 'sip-stream';
  return authenticator.identify({ address: flow.host, token, asserted: identity ? { identity, over } : undefined });
}

/** RFC 6665 §4.2.1; `held` are the terms that a refresh replaces. Throws rather than grant nothing. */
export function grant(parts: TermsParts, arrival: Arrival, wish: Wish, sender: Caller, held?: Terms): Terms {
  const caller = subscriberOf(sender, held);
  const isWholeUsage = wish.entries === undefined && (held?.isWholeUsage ?? wish.auid !== undefined);
  if (isWholeUsage) requireServerOnStream(caller, arrival.flow);
  const dialog = held ? refreshDialog(held.dialog, arrival, isWholeUsage) : openDialog(arrival, isWholeUsage);
  if (held && sender.role === 'anonymous' && hasMoved(held.dialog, dialog)) {
    throw new Rejection(403, 'A refresh that moves the subscription to another host needs credentials.');
  }

  const entries = wish.entries ?? held?.entries ?? (wish.auid ? [`${encodeSegment(wish.auid)}/`] : []);
  requireCount(entries, parts.settings.limits.entries);
  const { named, folders, leftOut } = resolve(parts.documents, caller, entries, parts.roots);
  if (named.length + folders.length === 0) {
    throw new Rejection(403, `None of the resources can be followed. ${leftOut[0] ?? ''}`);
  }
  const seconds = lifetime(wish.seconds, parts.settings.maxExpiresSeconds, caller);
  return {
    dialog,
    event: wish.event,
    entries,
    view: { context: parts.documents, caller, named, folders },
    leftOut: leftOut[0],
    hasToken: wish.token !== undefined || held?.hasToken === true,
    isWholeUsage,
    seconds,
    expires: Date.now() + seconds * 1000,
  };
}

// Not even for a public document: a stranger could point NOTIFYs at anyone.
function subscriberOf(sender: Caller, held: Terms | undefined): Caller {
  if (sender.role !== 'anonymous') {
    if (!held || held.view.caller.name === sender.name) return sender;
    throw new Rejection(403, 'This subscription belongs to another caller.');
  }
  if (held) return held.view.caller;
  throw new Rejection(403, 'Sign in: send an access token in the body, or P-Asserted-Identity from a trusted peer.');
}

function requireServerOnStream({ role }: Caller, { protocol }: Flow): void {
  if (role === 'user') throw new Rejection(403, ';auid= is for MC servers (auth.servers). Send a resource list.');
  if (protocol === 'UDP') throw new Rejection(403, 'A subscription with ;auid= needs TCP or TLS.');
}

function requireCount({ length }: readonly string[], limit: number): void {
  if (length === 0) throw new Rejection(400, 'Name what to follow: send a resource list with at least one <entry>.');
  if (length > limit) throw new Rejection(413, `A subscription has at most ${limit} entries (sip.limits.entries).`);
}

function lifetime(asked: number, longest: number, { expires = Infinity }: Caller): number {
  const left = Math.floor((expires - Date.now()) / 1000);
  if (asked > 0 && left < 1) throw new Rejection(403, 'The token is at its end. Send a new one.');
  return Math.max(0, Math.min(asked, longest, left));
}
