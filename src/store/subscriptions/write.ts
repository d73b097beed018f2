import { hash } from 'node:crypto';
import type { Sql, Statement } from '../sql.js';
import { HELD_BY, idsIn, over, type Row } from './rows.js';

/** One node's writes, with at most one for each row and each tag. */
export interface Batch {
  /** Each is stored unless another node has written a turn as high. */
  readonly rows: Row[];
  /** Those of `rows` that another node may hold now. Their tags are all in `tags`. */
  readonly taken: string[];
  /** Without a version, the tag is removed. */
  readonly tags: { readonly id: string; readonly sel: string; readonly version: string | undefined }[];
  readonly ended: string[];
}

/** Gives the turn of each row that was stored. All else is done only to subscriptions that `holder` then holds. */
export async function writeSubscriptions(sql: Sql, holder: string, batch: Batch): Promise<Map<string, number>> {
  const [taken, ended] = [batch.taken.map((id) => [id]), batch.ended.map((id) => [id])];
  const own = `id IN ${idsIn(sql)} AND ${HELD_BY}`;
  const statements = [
    ...upsert(sql, holder, batch.rows),
    ...over(
      taken,
      `INSERT INTO subscription_moves SELECT previous_holder, id, turn FROM subscriptions
        WHERE ${own} AND previous_holder <> holder ON CONFLICT DO NOTHING`,
      holder,
    ),
    // Locks the rows, so that no other node takes one between the end of its tags and its own.
    ...over(ended, `UPDATE subscriptions SET turn = turn WHERE ${own}`, holder),
    ...over(
      [...taken, ...ended],
      `DELETE FROM subscription_tags WHERE subscription IN (SELECT id FROM subscriptions WHERE ${own})`,
      holder,
    ),
    ...over(ended, `DELETE FROM subscriptions WHERE ${own}`, holder),
    ...writeTags(sql, holder, batch.tags),
  ];
  if (statements.length === 0) return new Map();
  const [stored] = (await sql.transact(statements)) as Pick<Row, 'id' | 'turn'>[][];
  return new Map(stored?.map(({ id, turn }) => [id, turn]));
}

// A node whose answer was lost does not know its last turn, so its own rows never refuse it.
function upsert({ dialect }: Sql, holder: string, rows: readonly Row[]): Statement[] {
  const higher = (stored: string, given: string): string =>
    `CASE WHEN ${stored} > ${given} THEN ${stored} ELSE ${given} END`;
  return over(
    rows.map((row) => [row.id, holder, row.turn, row.sequence, row.expires, storable(row.subscriber), row.terms]),
    `INSERT INTO subscriptions (id, holder, turn, sequence, expires, subscriber, terms)
      SELECT value ->> 0, value ->> 1, CAST(value ->> 2 AS bigint), CAST(value ->> 3 AS bigint),
        CAST(value ->> 4 AS bigint), value ->> 5, value ->> 6
      FROM ${dialect.rows} WHERE true ORDER BY 1
      ON CONFLICT (id) DO UPDATE SET holder = excluded.holder, previous_holder = subscriptions.holder,
        turn = ${higher('subscriptions.turn + 1', 'excluded.turn')},
        sequence = ${higher('subscriptions.sequence', 'excluded.sequence')},
        expires = excluded.expires, terms = excluded.terms
      WHERE subscriptions.turn < excluded.turn OR subscriptions.holder = excluded.holder
      RETURNING id, turn`,
  );
}

function writeTags({ dialect }: Sql, holder: string, tags: Batch['tags']): Statement[] {
  const rows = tags.map(({ id, sel, version }) => [id, hash('sha256', sel, 'base64url').slice(0, 22), sel, version]);
  const own = `FROM ${dialect.rows} WHERE (SELECT holder FROM subscriptions WHERE subscriptions.id = value ->> 0) = ?`;
  return [
    ...over(
      rows.filter(([, , , version]) => version !== undefined),
      `INSERT INTO subscription_tags SELECT value ->> 0, value ->> 1, value ->> 2, value ->> 3 ${own}
        ON CONFLICT (subscription, sel_hash) DO UPDATE SET version = excluded.version`,
      holder,
    ),
    ...over(
      rows.filter(([, , , version]) => version === undefined),
      `DELETE FROM subscription_tags WHERE (subscription, sel_hash) IN (SELECT value ->> 0, value ->> 1 ${own})`,
      holder,
    ),
  ];
}

// PostgreSQL refuses these characters, and one subscriber's name must not fail the commit that others share.
function storable(name: string): string {
  return name.replace(/[\0\p{Surrogate}]/gu, '\uFFFD');
}
