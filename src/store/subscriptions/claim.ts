import type { Sql } from '../sql.js';
import { HELD_BY, idsIn, listOf, ROW_COLUMNS, withTags, type Row, type Stored } from './rows.js';

/** How many CSeq numbers a node reserves at a time. */
export const RANGE = 1000;
export const CLAIMED_AT_ONCE = 250;

const TAKE = `UPDATE subscriptions SET holder = ?, turn = turn + 1, sequence = sequence + ${RANGE} WHERE ${HELD_BY}`;
const OLDEST = `(SELECT id FROM subscriptions WHERE holder = ? ORDER BY id LIMIT ${CLAIMED_AT_ONCE})`;
// Each comes back with the sequence as it was, and a new range reserved above that.
const RETURNING = `RETURNING ${ROW_COLUMNS.replace('sequence', `sequence - ${RANGE} AS sequence`)}`;

/** Takes some subscriptions of a node that is retired. Its row is locked, so it cannot come back unaware of that. */
export async function claimFrom(sql: Sql, holder: string, dead: string): Promise<Stored[]> {
  const isAlive = 'EXISTS (SELECT 1 FROM notifiers WHERE id = ? AND retired IS NULL)';
  const [, rows] = await sql.transact([
    { sql: 'UPDATE notifiers SET beat = beat WHERE id = ?', values: [dead] },
    { sql: `${TAKE} AND id IN ${OLDEST} AND NOT ${isAlive} ${RETURNING}`, values: [holder, dead, dead, dead] },
  ]);
  return withTags(sql, inOrder(rows as Row[]));
}

/** Takes up subscriptions that the store gives to `holder`, though that node does not know of them. */
export async function claimOwn(sql: Sql, holder: string, ids: readonly string[]): Promise<Stored[]> {
  const statement = { sql: `${TAKE} AND id IN ${idsIn(sql)} ${RETURNING}`, values: [holder, holder, listOf(ids)] };
  const [rows] = await sql.transact([statement]);
  return withTags(sql, inOrder(rows as Row[]));
}

function inOrder(rows: Row[]): Row[] {
  return rows.sort((a, b) => (a.id < b.id ? -1 : 1));
}
