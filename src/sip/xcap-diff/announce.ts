import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { follow, latest, type Feed } from '../../documents/feed.js';
import { messageOf } from '../../runtime/errors.js';
import type { Address } from '../../xcap/address.js';
import type { Subscription } from './subscription.js';
import type { Subscriptions } from './subscriptions.js';

const RETRY_MS = 500;
// A document that a whole fleet follows must not hold up other requests.
const WAKES_PER_TURN = 50;

/** Tells the subscriptions of each change in the store, from any node, until `signal` aborts. */
export async function announce(
  store: Feed,
  subscriptions: Subscriptions,
  log: Logger,
  signal: AbortSignal,
): Promise<void> {
  let wakes = 0;
  const tell = async (concerned: readonly Subscription[], address?: Address): Promise<void> => {
    for (const subscription of concerned) {
      subscription.changed(address);
      if (++wakes % WAKES_PER_TURN === 0) await nextTurn();
    }
  };

  while (!signal.aborted) {
    try {
      const cursor = await latest(store);
      // Whatever came before this place in the feed, a gap included, is found by comparing with the store.
      await tell(subscriptions.all());
      for await (const changes of follow(store, cursor, signal)) {
        for (const { address } of changes) await tell(subscriptions.following(address), address);
      }
    } catch (error) {
      log.warn({ cause: messageOf(error) }, 'change feed lost; subscriptions will be compared with the store');
      await sleep(RETRY_MS, undefined, { signal }).catch(() => undefined);
    }
  }
}
