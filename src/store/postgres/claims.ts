import { gather } from '../gather.js';
import type { Store } from '../store.js';
import { columns } from './columns.js';
import type { Connections } from './connections.js';

// In the order of the keys, so that two nodes never wait for each other.
const CLAIM = `
  INSERT INTO claims SELECT DISTINCT ON (key) * FROM unnest(?::text[], ?::bigint[]) AS asked (key, expires) ORDER BY key
  ON CONFLICT (key) DO UPDATE SET expires = excluded.expires WHERE claims.expires <= ?
  RETURNING key`;
const SWEEP =
  'DELETE FROM claims WHERE key = ANY (ARRAY(SELECT key FROM claims WHERE expires < ? FOR UPDATE SKIP LOCKED))';

const SWEEP_MS = 10_000;
// A node whose clock is behind still takes the key for unexpired.
const CLOCK_SKEW_MS = 300_000;

export function createClaims(connections: Connections): Store['claim'] {
  let nextSweep = 0;
  const claim = gather((claims: readonly { key: string; expires: number }[]) =>
    connections.use(async (session) => {
      const now = Date.now();
      const isDue = now >= nextSweep;
      if (isDue) nextSweep = now + SWEEP_MS;
      const [, , rows] = await Promise.all([
        // A radio's sign-in does not wait for a standby.
        session.query('BEGIN; SET LOCAL synchronous_commit = local'),
        isDue && session.query(SWEEP, [now - CLOCK_SKEW_MS]),
        session.query<{ key: string }>(CLAIM, [...columns(claims, 'key', 'expires'), now]),
      ]);
      // Apart, so that all before it can be repeated on another connection.
      await session.query('COMMIT');
      const won = new Set(rows.map(({ key }) => key));
      return claims.map(({ key }) => won.delete(key));
    }),
  );
  return (key, expires) => claim({ key, expires: Math.ceil(expires) });
}
