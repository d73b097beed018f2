import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { Denied } from '../../access/denied.js';
import type { Context } from '../../documents/context.js';
import { newsOf } from '../../documents/subscriptions/changes.js';
import type { Entry, Holding } from '../../documents/subscriptions/holding.js';
import { Ledger } from '../../documents/subscriptions/ledger.js';
import { messageOf } from '../../runtime/errors.js';
import { Refusal } from '../../xcap/refusal.js';
import { hangsOnConnection } from '../dialog.js';
import type { EventPackage } from '../endpoint.js';
import type { Sender } from '../sender.js';
import { ACCEPT } from './body.js';
import { cachedContents } from './contents.js';
import { REASONS, type Cause } from './endings.js';
import { cachedPatches } from './patches.js';
import { ALLOW_EVENTS } from './request.js';
import { resolve } from './resources.js';
import { createSubscribe, type SubscribeParts } from './subscribe.js';
import { LAST_WORD_MS, Subscription, type SubscriptionParts } from './subscription.js';
import { Subscriptions } from './subscriptions.js';
import { termsOf } from './terms.js';
import { Watch } from './watch.js';

// What concerns a whole fleet must not hold up other requests, nor overflow a proxy's receive buffer.
const WAKES_PER_TURN = 50;
// Long enough for one retransmission.
const FAREWELL_MS = 1000;
// Those who are sent away come back after a restart's time, and so many in each second.
const [AWAY_SECONDS, RETURNS_PER_SECOND] = [5, 500];
const LOG_INTERVAL_MS = 5000;

export interface NotifierParts extends Pick<SubscriptionParts, 'settings' | 'log' | 'authenticator' | 'xcapRoot'> {
  readonly documents: Context;
  /** Whether other processes use the store meanwhile, only afterwards, or never. */
  readonly store: 'shared' | 'exclusive' | 'volatile';
  /** The paths under which an absolute URI has the XCAP root, without a trailing slash. */
  readonly roots: readonly string[];
}

export interface Notifier extends EventPackage {
  readonly count: () => number;
  readonly endings: ReadonlyMap<Cause, number>;
  /** From now on, takes over the subscriptions that no living node holds. */
  resume(sender: Sender): void;
  /** Leaves its subscriptions to a successor, and tells those whom none could reach to subscribe again. */
  close(): Promise<void>;
}

/** RFC 5875. */
export async function startNotifier(given: NotifierParts): Promise<Notifier> {
  const { documents, authenticator, settings, log } = given;
  const subscriptions = new Subscriptions(settings.limits);
  const endings = new Map(Object.keys(REASONS).map((cause) => [cause as Cause, 0]));
  const shared = { patches: cachedPatches(documents), contents: cachedContents(documents) };
  const closing = new AbortController();
  let sender: Sender | undefined;
  let quietUntil = 0;

  const onAdopted = (holding: Holding, entry: Entry): void => {
    if (!sender || closing.signal.aborted) return;
    try {
      const subscription = new Subscription(holding, termsOf(entry), sender, parts);
      if (entry.expires > Date.now()) {
        subscription.start();
        return;
      }
      subscription.end('expired');
      if (entry.expires + LAST_WORD_MS < Date.now()) subscription.drop();
    } catch (error) {
      log.error({ cause: messageOf(error) }, 'a stored subscription cannot be read, and is removed');
      ledger.remove(holding);
    }
  };
  const onLost = (tag: string): void => subscriptions.withTag(tag)?.leave();
  const ledger = new Ledger({ documents, isShared: given.store === 'shared', log, onAdopted, onLost });

  const parts: SubscribeParts = {
    ...given,
    ledger,
    subscriptions,
    closing: closing.signal,
    watchOf: async ({ entries, mode }, caller, holding) =>
      new Watch(await resolve(documents, caller, entries, given.roots), mode, holding, shared),
    async reopen(terms, holding) {
      try {
        const watch = await parts.watchOf(terms, authenticator.reinstate(terms.proof), holding);
        // An MC server that has become a user would follow its own collections, and take them for the usage.
        return watch.view.isEmpty || (terms.isWholeUsage && watch.view.caller.role === 'user') ? 'forbidden' : watch;
      } catch (error) {
        if (error instanceof Denied) return 'credentials';
        if (error instanceof Refusal) return 'forbidden';
        throw error;
      }
    },
    onChange: (subscription) => subscriptions.file(subscription),
    onEnd: (cause) => endings.set(cause, (endings.get(cause) ?? 0) + 1),
    onPutOff(cause) {
      if (performance.now() < quietUntil) return;
      quietUntil = performance.now() + LOG_INTERVAL_MS;
      log.warn({ cause }, 'NOTIFYs put off');
    },
  };

  let wakes = 0;
  const each = async (concerned: Iterable<Subscription>, wake: (one: Subscription) => void): Promise<void> => {
    for (const subscription of concerned) {
      wake(subscription);
      if (++wakes % WAKES_PER_TURN === 0) await nextTurn();
    }
  };
  const announce = async (): Promise<void> => {
    for await (const news of newsOf(documents, log, closing.signal)) {
      await each(subscriptions.concerned(news), (subscription) => subscription.changed(news));
    }
  };
  // One whose key cannot be judged now is judged before its next NOTIFY.
  const review = (subscription: Subscription): void => void subscription.review().catch(() => undefined);
  const unwatchKeys = authenticator.watchKeys(() => void each(subscriptions.all(), review));
  await ledger.join();
  void announce();

  return {
    capabilities: [ALLOW_EVENTS, ACCEPT],
    count: () => subscriptions.size,
    endings,
    subscribe: createSubscribe(parts),
    resume(through) {
      sender = through;
      ledger.adopt();
    },
    async close() {
      closing.abort();
      unwatchKeys();
      let sentAway = 0;
      for (const subscription of subscriptions.all().filter(({ isActive }) => isActive)) {
        if (given.store !== 'volatile' && !hangsOnConnection(subscription.terms.dialog)) {
          subscription.leave();
          continue;
        }
        const retryAfter = AWAY_SECONDS + Math.floor(sentAway / RETURNS_PER_SECOND);
        subscription.end('shutdown', given.store === 'volatile' ? undefined : retryAfter);
        if (++sentAway % WAKES_PER_TURN === 0) await sleep(1);
      }
      const deadline = performance.now() + FAREWELL_MS;
      while (subscriptions.size > 0 && performance.now() < deadline) await sleep(5);
      // One that could not be told stays in the store, and its next holder judges it again.
      for (const subscription of subscriptions.all()) subscription.leave();
      await ledger.close();
    },
  };
}
