import type { Address } from '../../xcap/address.js';
import type { Sql } from '../sql.js';
import { clause, keyOf, oneOf, walk } from './clause.js';
import { PAGED_BODY } from './paged-bodies.js';
import type { StoredBody } from './profiles.js';

/** The rules that a usage's summaries follow. With `xui` and `name`, only those up to that document do so far. */
export interface Recheck {
  readonly auid: string;
  readonly rules: string;
  readonly xui: string | null;
  readonly name: string | null;
}

export function readRechecks(sql: Sql): Promise<Recheck[]> {
  return sql.query('SELECT auid, rules, xui, name FROM rechecks');
}

/** An empty store has nothing to recheck. */
export async function beginRechecks(sql: Sql, auids: readonly string[], rules: string, empty: boolean): Promise<void> {
  const start = empty ? null : '';
  const statement = `INSERT INTO rechecks VALUES (?, ?, ?, ?) ON CONFLICT (auid)
    DO UPDATE SET rules = excluded.rules, xui = excluded.xui, name = excluded.name WHERE rechecks.rules <> excluded.rules`;
  await sql.transact(auids.toSorted().map((auid) => ({ sql: statement, values: [auid, rules, start, start] })));
}

/** Moves on to `reached`, or to the end, unless another node has moved first. */
export async function advanceRecheck(sql: Sql, from: Recheck, reached: Address | undefined): Promise<void> {
  const { text, values } = clause`UPDATE rechecks SET xui = ${reached?.xui ?? null}, name = ${reached?.name ?? null}
    WHERE (auid, rules, xui, name) = (${from.auid}, ${from.rules}, ${from.xui}, ${from.name})`;
  await sql.transact([{ sql: text, values }]);
}

/** Has these usages rechecked from the start, by whatever rules they now follow. */
export async function repeatRechecks(sql: Sql, auids: readonly string[]): Promise<void> {
  const { text, values } = clause`UPDATE rechecks SET xui = '', name = '' WHERE ${oneOf(clause`auid`, auids)}`;
  await sql.transact([{ sql: text, values }]);
}

export function nextToRecheck(sql: Sql, { auid, xui, name }: Recheck, limit: number): Promise<StoredBody[]> {
  return walk(
    sql,
    clause`SELECT ${keyOf('d')}, d.etag, d.size, d.summary, ${PAGED_BODY} FROM (
        SELECT * FROM documents AS d WHERE (${keyOf('d')}) > (${xui}, ${auid}, ${name}) AND auid = ${auid} AND etag IS NOT NULL
        ORDER BY ${keyOf('d')} LIMIT ${limit}
      ) AS d CROSS JOIN revisions AS kept
      WHERE (${keyOf('kept')}, kept.revision) = (${keyOf('d')}, d.revision) ORDER BY ${keyOf('d')}`,
  );
}
