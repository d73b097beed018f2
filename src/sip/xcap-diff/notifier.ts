import { setTimeout as sleep } from 'node:timers/promises';
import { dialogIdOf, type Arrival } from '../dialog.js';
import type { EventPackage } from '../endpoint.js';
import type { Header } from '../message/message.js';
import { Rejection, unavailable } from '../message/rejection.js';
import { warning, type Answer } from '../message/response.js';
import { announce } from './announce.js';
import { ACCEPT } from './body.js';
import { ALLOW_EVENTS, readWish, type Wish } from './request.js';
import { Subscription, type SubscriptionParts } from './subscription.js';
import { Subscriptions } from './subscriptions.js';
import { grant, identify, type Terms, type TermsParts } from './terms.js';
import { fullStateFits } from './watch.js';

// Long enough for one retransmission.
const FAREWELL_MS = 1000;
// Paced, so that a proxy's receive buffer holds them.
const FAREWELLS_PER_MS = 50;

export type NotifierParts = TermsParts & Omit<SubscriptionParts, 'onGone'>;

export interface Notifier extends EventPackage {
  readonly count: () => number;
  /** Tells each subscriber to subscribe again, and waits a moment for the answers. */
  close(): Promise<void>;
}

/** RFC 5875. */
export function startNotifier(parts: NotifierParts): Notifier {
  const { documents, settings, log } = parts;
  const subscriptions = new Subscriptions(settings.limits);
  const subscriptionParts = { ...parts, onGone: (gone: Subscription) => subscriptions.delete(gone) };
  const closing = new AbortController();
  void announce(documents.store, subscriptions, log, closing.signal);

  const refreshed = ({ request }: Arrival, { event }: Wish): Subscription | undefined => {
    if (closing.signal.aborted) throw unavailable('The server is shutting down.');
    const id = dialogIdOf(request);
    if (id === undefined) return undefined;
    const subscription = subscriptions.inDialog(id);
    if (subscription?.isActive && subscription.terms.event === event) return subscription;
    throw new Rejection(481, 'This node holds no such subscription. Subscribe again, without a To tag.');
  };

  const requireFit = async ({ view }: Terms): Promise<void> => {
    const limit = settings.limits.notifyBytes;
    if (await fullStateFits(view, limit)) return;
    throw new Rejection(413, `The full state would pass ${limit} bytes (sip.limits.notifyBytes). Subscribe to less.`);
  };

  return {
    capabilities: [ALLOW_EVENTS, ACCEPT],
    count: () => subscriptions.size,

    async subscribe(arrival, respond, send) {
      const wish = readWish(arrival.request);
      const sender = await identify(parts, wish, arrival.flow, refreshed(arrival, wish)?.terms);
      const judge = (): { held: Subscription | undefined; terms: Terms } => {
        const held = refreshed(arrival, wish);
        const terms = grant(parts, arrival, wish, sender, held?.terms);
        if (!held) subscriptions.requireRoomFor(terms.view.caller);
        return { held, terms };
      };
      const draft = judge();
      if (!draft.held || draft.terms.seconds > 0) await requireFit(draft.terms);
      // Again, because other requests and timers have run while the store was read.
      const { held, terms } = judge();
      respond(acceptance(terms, held === undefined));
      subscriptions.renew(held ?? new Subscription(terms, send, subscriptionParts), terms);
      log.info({ caller: terms.view.caller.name, seconds: terms.seconds, address: arrival.flow.host }, 'subscribed');
    },

    async close() {
      closing.abort();
      for (const [index, subscription] of subscriptions.all().entries()) {
        subscription.end('deactivated');
        if ((index + 1) % FAREWELLS_PER_MS === 0) await sleep(1);
      }
      const deadline = performance.now() + FAREWELL_MS;
      while (subscriptions.size > 0 && performance.now() < deadline) await sleep(5);
    },
  };
}

/** RFC 6665 §4.2.1.1, RFC 3261 §12.1.1. */
function acceptance({ dialog, seconds, leftOut }: Terms, isNew: boolean): Answer {
  const headers: Header[] = [
    ...(isNew ? dialog.routes.map((route): Header => ['Record-Route', route]) : []),
    ['Contact', dialog.contact],
    ['Expires', String(seconds)],
    ...(leftOut ? [warning(`Left out: ${leftOut}`)] : []),
  ];
  return { status: 200, tag: dialog.tag, headers };
}
