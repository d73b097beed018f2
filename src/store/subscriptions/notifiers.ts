import type { Sql } from '../sql.js';
import { over } from './rows.js';

// A node that wakes later than this cannot tell its absence from a store that has gone back in time.
const REMEMBERED_MS = 24 * 3_600_000;
const HOLDS_ANY = 'EXISTS (SELECT 1 FROM subscriptions WHERE holder = notifiers.id)';

export interface Notifier {
  readonly id: string;
  readonly beat: number;
  /** How often it has been retired. */
  readonly deaths: number;
  readonly retired: number | null;
}

/** At this turn, the subscription went to another node. */
export interface Move {
  readonly subscription: string;
  readonly turn: number;
}

/** For PostgreSQL: a node that freezes within a transaction loses its locks before its successor needs them. */
export function impatient(sql: Sql): Sql {
  const limit = { sql: 'SET LOCAL idle_in_transaction_session_timeout = 3000' };
  return { ...sql, transact: async (statements) => (await sql.transact([limit, ...statements])).slice(1) };
}

/** Retires the holders that have no row, as in a copy of a SQLite store, and forgets nodes that are long gone. */
export async function tidyNotifiers(sql: Sql): Promise<void> {
  await sql.transact([
    {
      sql: `INSERT INTO notifiers SELECT holder, 0, 1, 0 FROM (SELECT DISTINCT holder FROM subscriptions) AS holders
        WHERE holder NOT IN (SELECT id FROM notifiers) ORDER BY 1 ON CONFLICT DO NOTHING`,
    },
    { sql: `DELETE FROM notifiers WHERE retired < ? AND NOT ${HOLDS_ANY}`, values: [Date.now() - REMEMBERED_MS] },
    { sql: 'DELETE FROM subscription_moves WHERE notifier NOT IN (SELECT id FROM notifiers)' },
  ]);
}

/** Shows that a node lives, and drops the moves that it has seen. Gives the nodes that live or hold something. */
export async function beat(sql: Sql, id: string, seen: readonly Move[]): Promise<Notifier[]> {
  const [, notifiers] = await sql.transact([
    {
      sql: 'INSERT INTO notifiers VALUES (?, 1, 0, NULL) ON CONFLICT (id) DO UPDATE SET beat = notifiers.beat + 1, retired = NULL',
      values: [id],
    },
    { sql: `SELECT * FROM notifiers WHERE retired IS NULL OR ${HOLDS_ANY}` },
    ...over(
      seen.map(({ subscription, turn }) => [subscription, turn]),
      `DELETE FROM subscription_moves WHERE (subscription, turn) IN
        (SELECT value ->> 0, CAST(value ->> 1 AS bigint) FROM ${sql.dialect.rows}) AND notifier = ?`,
      id,
    ),
  ]);
  return notifiers as Notifier[];
}

/** Frees a node's subscriptions for others, unless it has gone on beating after `lastBeat`. */
export async function retire(sql: Sql, id: string, lastBeat = Number.MAX_SAFE_INTEGER): Promise<boolean> {
  const [retired] = await sql.transact([
    {
      sql: 'UPDATE notifiers SET retired = ?, deaths = deaths + 1 WHERE id = ? AND beat <= ? AND retired IS NULL RETURNING id',
      values: [Date.now(), id, lastBeat],
    },
  ]);
  return retired?.length === 1;
}

/** For a store that one process has to itself. */
export async function forgetNotifiers(sql: Sql): Promise<void> {
  await sql.transact([{ sql: 'DELETE FROM notifiers' }, { sql: 'DELETE FROM subscription_moves' }]);
}

export function movesFrom(sql: Sql, id: string): Promise<Move[]> {
  return sql.query('SELECT subscription, turn FROM subscription_moves WHERE notifier = ?', [id]);
}
