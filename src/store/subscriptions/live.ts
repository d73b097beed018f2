import { label } from '../labels.js';
import type { Sql, SqlValue } from '../sql.js';
import { idsIn, listOf, type Entry } from './rows.js';

type Organisations = readonly string[] | undefined;

/** Those that have not expired, on all nodes; with `organisations`, those of users who have a profile in one. */
function live(sql: Sql, organisations: Organisations): { from: string; values: SqlValue[] } {
  const from = 'FROM subscriptions WHERE expires > ?';
  if (!organisations) return { from, values: [Date.now()] };
  return {
    from: `${from} AND subscriber IN (SELECT xui FROM labels WHERE label IN ${idsIn(sql)})`,
    values: [Date.now(), listOf(organisations.map((name) => label('organisation', name)))],
  };
}

export async function countLive(sql: Sql, organisations: Organisations): Promise<number> {
  const { from, values } = live(sql, organisations);
  return (await sql.scan<{ total: number }>(`SELECT count(*) AS total ${from}`, values))[0]?.total ?? 0;
}

/** Ordered by subscriber. */
export function listLive(sql: Sql, organisations: Organisations, offset: number, limit: number): Promise<Entry[]> {
  const { from, values } = live(sql, organisations);
  const query = `SELECT subscriber, expires, terms ${from} ORDER BY subscriber, id LIMIT ? OFFSET ?`;
  return sql.scan(query, [...values, limit, offset]);
}
