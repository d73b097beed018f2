import type { Caller } from '../../access/caller.js';
import type { Holding } from '../../documents/subscriptions/holding.js';
import { contactOf, isWithin, type Arrival } from '../dialog.js';
import type { EventPackage } from '../endpoint.js';
import { tagIn } from '../message/fields.js';
import { headerOf, type Header } from '../message/message.js';
import { Rejection, unavailable } from '../message/rejection.js';
import { warning, type Answer } from '../message/response.js';
import type { Sender } from '../sender.js';
import type { Respond } from '../server-transactions.js';
import { readWish, type Wish } from './request.js';
import { Subscription, type SubscriptionParts } from './subscription.js';
import type { Subscriptions } from './subscriptions.js';
import { grant, TermsEntry, termsOf, type Grant, type Terms } from './terms.js';
import type { Watch } from './watch.js';

const ATTEMPTS = 3;
const MOST_PER_DIALOG = 4;

export interface SubscribeParts extends SubscriptionParts {
  readonly subscriptions: Subscriptions;
  readonly watchOf: (terms: Terms, caller: Caller, holding: Holding) => Promise<Watch>;
  readonly closing: AbortSignal;
}

interface Exchange {
  readonly arrival: Arrival;
  readonly wish: Wish;
  readonly respond: Respond;
  readonly sender: Sender;
}

/** What a refresh replaces; `subscription` is absent if another node holds it. */
interface Held {
  readonly terms: Terms;
  readonly holding: Holding;
  readonly subscription?: Subscription;
}

/** RFC 6665 §4.2.1. The 200 leaves once the subscription is durable. */
export function createSubscribe(parts: SubscribeParts): EventPackage['subscribe'] {
  const { subscriptions, ledger, settings, closing, log } = parts;
  const refreshing = new Map<string, { length: number; last: Promise<void> }>();
  let admitted = 0;

  const requireOpen = (): void => {
    if (closing.aborted) throw unavailable('The server is shutting down.');
  };

  /** False if another node has written the subscription meanwhile. */
  const accept = async ({ arrival, respond, sender }: Exchange, granted: Grant, held?: Held): Promise<boolean> => {
    const { terms, caller, seconds } = granted;
    const holding = held?.holding ?? ledger.open(terms.dialog.tag);
    const watch = await parts.watchOf(terms, caller, holding);
    const { isEmpty, leftOut } = watch.view;
    if (isEmpty && (!held || seconds > 0))
      throw new Rejection(403, `None of the resources can be followed. ${leftOut ?? ''}`);
    const { announcements } = subscriptions;
    const limit = settings.limits.notifyBytes;
    if (!(await watch.read(held && seconds === 0 ? Infinity : limit))) {
      throw new Rejection(413, `The full state would pass ${limit} bytes (sip.limits.notifyBytes). Subscribe to less.`);
    }
    requireOpen();
    // A fetch leaves nothing to take over.
    if ((held ?? seconds > 0) && !(await ledger.keep(holding, new TermsEntry(terms)))) return false;
    requireOpen();
    if (held?.subscription?.isActive === false) throw noSuchSubscription();

    respond(acceptance(granted, leftOut, !held));
    // What was read may be older than what this node, or another, has told the subscriber since.
    if (subscriptions.announcements !== announcements || (held && !held.subscription)) watch.retract();
    (held?.subscription ?? new Subscription(holding, terms, sender, parts)).renew(terms, watch, seconds === 0);
    subscriptions.trim(caller);
    log.info({ caller: caller.name, seconds, address: arrival.flow.host }, 'subscribed');
    return true;
  };

  const begin = async (exchange: Exchange): Promise<void> => {
    const granted = await grant(parts, exchange.arrival, exchange.wish);
    subscriptions.requireRoom(granted.caller, admitted);
    admitted++;
    const isAccepted = await accept(exchange, granted).finally(() => admitted--);
    if (!isAccepted) throw new Error('a new dialog has the tag of another');
  };

  const find = async (tag: string, { arrival, wish }: Exchange): Promise<Held> => {
    await ledger.catchUp();
    const holding = subscriptions.withTag(tag) || !/^[\da-f]+$/.test(tag) ? undefined : await ledger.find(tag);
    // Looked up again, because this node may have taken it over during the read.
    const subscription = subscriptions.withTag(tag);
    const held = subscription
      ? subscription.isActive && { terms: subscription.terms, holding: subscription.holding, subscription }
      : holding?.entry && holding.entry.expires > Date.now() && { terms: termsOf(holding.entry), holding };
    if (held && isWithin(held.terms.dialog, arrival.request) && held.terms.event === wish.event) return held;
    throw noSuchSubscription();
  };

  const refresh = async (tag: string, exchange: Exchange): Promise<void> => {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const held = await find(tag, exchange);
      if (await accept(exchange, await grant(parts, exchange.arrival, exchange.wish, held.terms), held)) return;
    }
    throw busy('Other nodes are changing this subscription.');
  };

  return async (arrival, respond, sender) => {
    const exchange = { arrival, wish: readWish(arrival.request), respond, sender };
    requireOpen();
    const tag = tagIn(headerOf(arrival.request, 'to'));
    if (tag === undefined) return begin(exchange);
    // The requests of one dialog take turns, and only a few wait, or one subscriber could fill a proxy's connection.
    const queue = refreshing.get(tag) ?? { length: 0, last: Promise.resolve() };
    if (queue.length >= MOST_PER_DIALOG) throw busy('Earlier requests of this dialog are unanswered.');
    const run = (): Promise<void> => refresh(tag, exchange);
    refreshing.set(tag, queue);
    queue.length++;
    await (queue.last = queue.last.then(run, run)).finally(() => --queue.length === 0 && refreshing.delete(tag));
  };
}

function busy(cause: string): Rejection {
  return new Rejection(500, `${cause} Try again.`, [['Retry-After', '1']]);
}

function noSuchSubscription(): Rejection {
  return new Rejection(481, 'There is no such subscription. Subscribe again, without a To tag.');
}

/** RFC 6665 §4.2.1.1, RFC 3261 §12.1.1. */
function acceptance({ terms: { dialog }, seconds }: Grant, leftOut: string | undefined, isNew: boolean): Answer {
  const headers: Header[] = [
    ...(isNew ? dialog.routes.map((route): Header => ['Record-Route', route]) : []),
    ['Contact', contactOf(dialog)],
    ['Expires', String(seconds)],
    ...(leftOut ? [warning(`Left out: ${leftOut}`)] : []),
  ];
  return { status: 200, tag: dialog.tag, headers };
}
