import { statSync, truncateSync } from 'node:fs';
import type { Database } from 'better-sqlite3';

// A little more than the log reaches between two checkpoints.
const USUAL_BYTES = 40 << 20;
const RETRY_MS = 1000;
// Writes wait for as long as the trimming does, and a backup can read for minutes.
const PATIENCE_MS = 100;
const [LOG_HEADER_BYTES, FRAME_HEADER_BYTES] = [32, 24];

export interface LogTrimmer {
  /** After a transaction that failed for lack of room: its log would leave the store itself none. */
  now(): void;
  /** After any transaction: SQLite would keep the log at the size of the largest. */
  soon(): void;
}

export function logTrimmer(database: Database): LogTrimmer {
  let timer: NodeJS.Timeout | undefined;

  const now = (): void => {
    const usual = database.pragma('busy_timeout', { simple: true }) as number;
    database.pragma(`busy_timeout = ${PATIENCE_MS}`);
    try {
      dropUncommitted(database);
      database.pragma('wal_checkpoint(TRUNCATE)');
    } catch {
      // The disk has no room even for that; the next write says so, and tries again.
    } finally {
      database.pragma(`busy_timeout = ${usual}`);
    }
  };

  const look = (): void => {
    timer = undefined;
    if (!database.open || (statSync(`${database.name}-wal`, { throwIfNoEntry: false })?.size ?? 0) <= USUAL_BYTES)
      return;
    now();
    soon();
  };
  const soon = (): void => void (timer ??= database.memory ? undefined : setTimeout(look, RETRY_MS).unref());
  return { now, soon };
}

// A checkpoint needs room in the store first. What lies past the last commit is read by no one, and this is the only
// connection that writes.
function dropUncommitted(database: Database): void {
  const [{ log }] = database.pragma('wal_checkpoint(NOOP)') as [{ log: number }];
  const frameBytes = FRAME_HEADER_BYTES + (database.pragma('page_size', { simple: true }) as number);
  if (log > 0) truncateSync(`${database.name}-wal`, LOG_HEADER_BYTES + log * frameBytes);
}
