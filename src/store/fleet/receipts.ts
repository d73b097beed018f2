import type { Address } from '../../xcap/address.js';
import type { Sql, Statement } from '../sql.js';

/** An owner has got a revision, or has been told of it. */
export interface Receipt {
  readonly kind: 'fetched' | 'notified';
  readonly address: Address;
  readonly revision: number;
  readonly time: number;
}

/** A repeated fetch of one revision is news only once in each of these periods. */
export const FETCH_PERIOD_MS = 3_600_000;

/** Takes at most one receipt of each kind per document, and writes no row for one that tells nothing new. */
export async function storeReceipts(sql: Sql, receipts: readonly Receipt[]): Promise<void> {
  for (const kind of ['fetched', 'notified'] as const) {
    const rows = receipts
      .filter((receipt) => receipt.kind === kind)
      .map(({ address: { xui, auid, name }, revision, time }) => [xui, auid, name, revision, time]);
    // A transaction each, with its rows in order, so that two nodes cannot deadlock.
    if (rows.length > 0) await sql.transact([upsert(sql, kind, rows)]);
  }
}

function upsert({ dialect }: Sql, kind: Receipt['kind'], rows: readonly unknown[]): Statement {
  const isFetch = kind === 'fetched';
  const later = (by: string, column: string): string =>
    `${column} = CASE WHEN excluded.${by} > coalesce(delivery.${by}, 0) THEN excluded.${column} ELSE delivery.${column} END`;
  const revision = `${kind}_revision`;
  return {
    sql: `INSERT INTO delivery (xui, auid, name, ${revision}, ${kind}${isFetch ? ', last_fetch' : ''})
      SELECT xui, auid, name, revision, time${isFetch ? ', time' : ''} FROM (
        SELECT value ->> 0 AS xui, value ->> 1 AS auid, value ->> 2 AS name,
          CAST(value ->> 3 AS bigint) AS revision, CAST(value ->> 4 AS bigint) AS time
        FROM ${dialect.rows}
      ) AS given
      WHERE (
        SELECT 1 FROM delivery WHERE (xui, auid, name) = (given.xui, given.auid, given.name)
          AND ${revision} >= given.revision ${isFetch ? `AND last_fetch >= given.time - given.time % ${FETCH_PERIOD_MS}` : ''}
      ) IS NULL
      ORDER BY 1, 2, 3
      ON CONFLICT (xui, auid, name) DO UPDATE SET ${later(revision, revision)}, ${later(revision, kind)}
        ${isFetch ? `, ${later('last_fetch', 'last_fetch')}` : ''}`,
    values: [JSON.stringify(rows)],
  };
}
