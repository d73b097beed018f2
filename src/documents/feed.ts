import { setTimeout as sleep } from 'node:timers/promises';
import { StoreUnavailable } from '../runtime/errors.js';
import type { Change, Store } from '../store/store.js';
import { changesAfter, cursorAt, type Cursor } from './feed/cursor.js';

export { FeedGap, latest, type Cursor } from './feed/cursor.js';
export type { Change };

export type Feed = Pick<Store, 'changesAfter' | 'lastSequence' | 'watch'>;

const PAGE = 500;
const RETRY_MS = 500;

/**
 * Every change after `from`, from any node, in order and none twice, until `signal` aborts. It waits for a slow
 * consumer and for a store that is out of reach. It throws `FeedGap` rather than skip, also when the store has gone
 * back in time.
 */
export async function* follow(store: Feed, from: Cursor, signal: AbortSignal): AsyncGenerator<readonly Change[]> {
  let cursor = from;
  let wake = (): void => undefined;
  const onNews = (): void => wake();
  const unwatch = store.watch(onNews);
  signal.addEventListener('abort', onNews);
  try {
    while (!signal.aborted) {
      // Armed before the read, so that a commit during it is not missed.
      const news = new Promise<void>((resolve) => (wake = resolve));
      const page = await changesAfter(store, cursor, PAGE).catch((error: unknown) => {
        if (!(error instanceof StoreUnavailable)) throw error;
      });
      if (!page) {
        await sleep(RETRY_MS);
        continue;
      }
      const last = page.changes.at(-1);
      cursor = last ? cursorAt(last) : page.from;
      if (last) yield page.changes;
      if (page.changes.length < PAGE) await news;
    }
  } finally {
    unwatch();
    signal.removeEventListener('abort', onNews);
  }
}
