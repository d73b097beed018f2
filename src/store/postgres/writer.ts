import { setTimeout as sleep } from 'node:timers/promises';
import { StoreUnavailable } from '../../runtime/errors.js';
import { gather } from '../gather.js';
import type { Etags } from '../etag.js';
import { transact, type Attempt, type TransactionParts, type Write } from './transaction.js';

const LARGE = 32;
const LONGEST_PAUSE_MS = 500;
const GIVE_UP_MS = 300_000;

/**
 * Finds each write a transaction. A write whose collection another node holds waits briefly and then makes room,
 * so that however many wait for a long batch, writes to other collections go on.
 */
export function createWriter(parts: TransactionParts, closing: AbortSignal): (write: Write) => Promise<Etags> {
  const transactions = (lanes: number, most: number, waitMs: number): ((write: Write) => Promise<Attempt>) =>
    gather((writes: readonly Write[]) => transact(parts, writes, waitMs), { lanes, most });
  const shared = transactions(3, LARGE, 50);
  const alone = transactions(2, 1, 50);
  // Starting over costs these more, so they wait longer.
  const large = transactions(2, 1, 2000);

  return async (write) => {
    const { length } = write.collections;
    const own = length > LARGE ? large : alone;
    const deadline = Date.now() + GIVE_UP_MS;
    let attempt = await (length === 1 ? shared : own)(write);
    for (let pause = 1; attempt === 'busy'; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
      if (closing.aborted || Date.now() > deadline) {
        throw new StoreUnavailable('Another write still holds the collection, and nothing was changed. Try again.');
      }
      await sleep(pause);
      attempt = await own(write);
    }
    if ('error' in attempt) throw attempt.error;
    return attempt.etags;
  };
}
