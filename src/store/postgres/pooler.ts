import { SettingsError } from '../../runtime/errors.js';
import type { Connections } from './connections.js';
import type { Session } from './session.js';

const ROUNDS = 4;

/**
 * Refuses a pooler that lends server connections by the transaction or the statement. It shows in that two clients meet
 * the same server process, or one meets two. Nothing is set before this, since others would inherit it.
 */
export function requireOwnSessions(connections: Connections): Promise<void> {
  return connections.bare((one) =>
    connections.bare(async (other) => {
      const [ones, others] = [new Set<unknown>(), new Set<unknown>()];
      for (let round = 0; round < ROUNDS; round++) {
        ones.add(await processOf(one)).add(await processOf(one));
        others.add(await processOf(other));
      }
      if (ones.size === 1 && others.size === 1 && new Set([...ones, ...others]).size === 2) return;
      throw new SettingsError(
        'store: the URL leads to a pooler in transaction or statement mode, where LISTEN, prepared statements and settings do not hold. Give this database pool_mode=session and a pool_size of 18 for each node, or name PostgreSQL itself.',
      );
    }),
  );
}

async function processOf(session: Session): Promise<unknown> {
  return (await session.query<{ pid: number }>('SELECT pg_backend_pid() AS pid'))[0]?.pid;
}
