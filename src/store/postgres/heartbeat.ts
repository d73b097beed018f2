import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { codeOf } from '../../runtime/errors.js';
import type { Connections } from './connections.js';
import { NOT_PRIMARY, SILENT, STATES } from './failure.js';
import { FORMAT_VERSION } from './format.js';
import type { Session } from './session.js';

export const CHANNEL = 'xdms_changes';

const BEAT_MS = 500;
const ANSWER_MS = 2000;
const LOCKED_MS = 1500;

// It names the tables that a read needs, and so waits for the same locks.
const STATE = `
  SELECT version, sequence FROM xdms_store WHERE NOT EXISTS (SELECT FROM documents, revisions, labels WHERE false)`;

/**
 * Keeps one connection that listens for commits and asks for the state of the store, until `signal` aborts. So a lost
 * notification only delays `wake`, and no request has to wait for a database that is known to be silent or locked.
 */
export async function heartbeat(
  connections: Connections,
  wake: () => void,
  log: Logger,
  signal: AbortSignal,
): Promise<void> {
  let seen = 0;

  const beat = async (session: Session): Promise<never> => {
    await session.listen(CHANNEL, wake);
    await session.query(`SET lock_timeout = ${LOCKED_MS}`);
    for (let isFirst = true; ; isFirst = false) {
      const [state] = await session.query<{ version: number; sequence: number }>(STATE, [], ANSWER_MS);
      signal.throwIfAborted();
      const { version, sequence = seen } = state ?? {};
      if (version === FORMAT_VERSION) connections.resume();
      else connections.cutOff('The store has been taken to another format version. Upgrade this node.');
      if (sequence < seen) log.warn({ from: seen, to: sequence }, 'the store has gone back in time');
      // A new connection may lead to another past that ends at the same number.
      if (isFirst || sequence !== seen) wake();
      seen = sequence;
      await sleep(BEAT_MS, undefined, { signal });
    }
  };

  while (!signal.aborted) {
    await connections.probe(beat).catch((error: unknown) => {
      // Every other failure is one that a request meets at once by itself.
      const code = codeOf(error);
      if (code === SILENT) connections.cutOff('The database is out of reach: it does not answer. Try again.');
      if (code === STATES.lockNotAvailable) connections.refuse('A table of the database is locked. Try again.');
      if (code?.startsWith(STATES.noSuchTableOrRight))
        connections.refuse("The store's tables cannot be read. Try again.");
      if (code === NOT_PRIMARY) connections.cutOff('The database is a standby, or read-only. Try again.');
    });
    await sleep(BEAT_MS / 2, undefined, { signal }).catch(() => undefined);
  }
}
