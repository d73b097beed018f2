import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf } from '../../runtime/errors.js';
import type { Connections } from './connections.js';
import { SILENT } from './failure.js';
import { FORMAT_VERSION } from './format.js';
import type { Session } from './session.js';

export const CHANNEL = 'xdms_changes';

const BEAT_MS = 500;
const ANSWER_MS = 2000;

/**
 * Keeps one connection that listens for commits and asks for the state of the store, until `signal` aborts. So a lost
 * notification only delays `wake`, and no request has to wait for a database that is known to be silent.
 */
export async function heartbeat(connections: Connections, wake: () => void, signal: AbortSignal): Promise<void> {
  let seen: number | undefined;

  const beat = async (session: Session): Promise<never> => {
    await session.listen(CHANNEL, wake);
    for (;;) {
      const [state] = await session.query<{ version: number; sequence: number }>(
        'SELECT version, sequence FROM xdms_store',
        [],
        ANSWER_MS,
      );
      signal.throwIfAborted();
      if (state?.version === FORMAT_VERSION) connections.resume();
      else connections.refuse('The store has been taken to another format version. Upgrade this node.');
      if (state?.sequence !== seen) wake();
      seen = state?.sequence;
      await sleep(BEAT_MS, undefined, { signal });
    }
  };

  while (!signal.aborted) {
    await connections.probe(beat).catch((error: unknown) => {
      // Every other failure is one that a request meets at once by itself.
      if (codeOf(error) === SILENT) connections.refuse('The database is out of reach: it does not answer. Try again.');
    });
    await sleep(BEAT_MS / 2, undefined, { signal }).catch(() => undefined);
  }
}
