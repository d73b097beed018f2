import { setTimeout as sleep } from 'node:timers/promises';
import { StoreUnavailable } from '../runtime/errors.js';
import type { Change, Store } from '../store/store.js';

export type { Change };

export type Feed = Pick<Store, 'changesAfter' | 'lastSequence' | 'watch'>;

const PAGE = 500;
const RETRY_MS = 500;

/** The feed no longer holds, or never held, the change after which a follower wants to go on. */
export class FeedGap extends Error {
  override readonly name = 'FeedGap';
}

/**
 * Every change after `sequence`, from any node, in order and none twice, until `signal` aborts.
 * It waits for a slow consumer and for a store that is out of reach; it throws `FeedGap` rather than skip.
 */
export async function* follow(store: Feed, sequence: number, signal: AbortSignal): AsyncGenerator<readonly Change[]> {
  let wake = (): void => undefined;
  const onNews = (): void => wake();
  const unwatch = store.watch(onNews);
  signal.addEventListener('abort', onNews);
  try {
    while (!signal.aborted) {
      // Armed before the read, so that a commit during it is not missed.
      const news = new Promise<void>((resolve) => (wake = resolve));
      const changes = await store.changesAfter(sequence, PAGE).catch((error: unknown) => {
        if (!(error instanceof StoreUnavailable)) throw error;
      });
      if (!changes) {
        await sleep(RETRY_MS);
        continue;
      }
      const [first] = changes;
      if (first && first.sequence !== sequence + 1)
        throw new FeedGap(`the changes after ${sequence} are no longer kept`);
      sequence += changes.length;
      if (first) yield changes;
      if (changes.length < PAGE) await news;
    }
  } finally {
    unwatch();
    signal.removeEventListener('abort', onNews);
  }
}
