import type { Logger } from 'pino';
import type { Caller } from '../../access/caller.js';
import { messageOf, StoreUnavailable } from '../../runtime/errors.js';
import { FETCH_PERIOD_MS, storeReceipts, type Receipt } from '../../store/fleet/receipts.js';
import type { Sql } from '../../store/sql.js';
import { documentPath, type Address } from '../../xcap/address.js';
import { createSeen } from './seen.js';

/** Notes how far documents have come to their owners. Its calls return at once, never throw, and ignore anyone else. */
export interface Recorder {
  /** A GET of the whole document was answered 200 or 304. */
  fetched(caller: Caller, address: Address, etag: string): void;
  /** A NOTIFY that named this tag was answered 2xx. */
  notified(caller: Caller, address: Address, etag: string): void;
  /** Stores what is still waiting. */
  close(): Promise<void>;
}

export type Owns = (caller: Caller, address: Address) => boolean;

const DELAY_MS = 250;
const RECEIPTS_PER_WRITE = 1000;

const hasItsXui: Owns = ({ identities }, { xui }) => Object.values(identities).includes(xui);

export function createRecorder(sql: Sql, log: Logger, owns = hasItsXui): Recorder {
  const seen = createSeen();
  // One receipt of each kind per document, so an outage cannot make it outgrow the fleet.
  const waiting = new Map<string, Receipt>();
  let timer: NodeJS.Timeout | undefined;
  let flushed = Promise.resolve();
  let closed = false;

  const flush = async (): Promise<void> => {
    const all = [...waiting];
    for (let start = 0; start < all.length; start += RECEIPTS_PER_WRITE) {
      const some = all.slice(start, start + RECEIPTS_PER_WRITE);
      try {
        await storeReceipts(
          sql,
          some.map(([, receipt]) => receipt),
        );
      } catch (error) {
        if (error instanceof StoreUnavailable) return;
        log.error({ cause: messageOf(error) }, 'delivery not recorded');
      }
      for (const [key, receipt] of some) if (waiting.get(key) === receipt) waiting.delete(key);
    }
  };

  const schedule = (): void => {
    if (timer ?? closed) return;
    timer = setTimeout(() => {
      flushed = flush().then(() => {
        timer = undefined;
        if (waiting.size > 0) schedule();
      });
    }, DELAY_MS).unref();
  };

  const record = (kind: Receipt['kind'], caller: Caller, address: Address, etag: string): void => {
    // What the server composes has revision 0.
    const revision = parseInt(etag, 10);
    if (!revision || !owns(caller, address)) return;
    const time = Date.now();
    const period = kind === 'fetched' ? Math.floor(time / FETCH_PERIOD_MS) : 0;
    if (seen(period, address.xui, address.auid, address.name, etag)) return;
    const key = `${kind} ${documentPath(address)}`;
    if (revision > (waiting.get(key)?.revision ?? 0)) waiting.set(key, { kind, address, revision, time });
    schedule();
  };

  return {
    fetched: (caller, address, etag) => record('fetched', caller, address, etag),
    notified: (caller, address, etag) => record('notified', caller, address, etag),
    async close() {
      closed = true;
      clearTimeout(timer);
      await flushed;
      await flush();
    },
  };
}
