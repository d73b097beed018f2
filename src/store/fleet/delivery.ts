import type { Address } from '../../xcap/address.js';
import type { Sql } from '../sql.js';
import { allOf, clause, follows, keyOf, scan, windowOf, type Clause, type Window } from './clause.js';
import { isVisibleProfile, type Scope } from './scope.js';

export type DeliveryState = 'fetched' | 'notified' | 'pending';
export type DeliveryCounts = Record<DeliveryState, number>;

export interface DeliveryRow extends Address {
  readonly state: DeliveryState;
  readonly modified: number;
  /** These two are of the current revision. */
  readonly fetched: number | null;
  readonly notified: number | null;
  readonly last_fetch: number | null;
}

const STATE = clause`CASE d.revision WHEN got.fetched_revision THEN 'fetched' WHEN got.notified_revision THEN 'notified'
  ELSE 'pending' END`;

/** For a row of `documents` that is called `d`. */
export const WITH_DELIVERY = clause`LEFT JOIN delivery AS got ON (${keyOf('got')}) = (${keyOf('d')})`;
export const DELIVERY_COLUMNS = clause`${keyOf('d')}, d.modified, ${STATE} AS state, got.last_fetch,
  CASE WHEN got.fetched_revision = d.revision THEN got.fetched END AS fetched,
  CASE WHEN got.notified_revision = d.revision THEN got.notified END AS notified`;

export async function deliveryOf(sql: Sql, { xui, auid, name }: Address): Promise<DeliveryRow | undefined> {
  const { text, values } = clause`SELECT ${DELIVERY_COLUMNS} FROM documents AS d ${WITH_DELIVERY}
    WHERE (${keyOf('d')}) = (${xui}, ${auid}, ${name}) AND d.etag IS NOT NULL`;
  return (await sql.query<DeliveryRow>(text, values))[0];
}

export async function countDeliveries(sql: Sql, scope: Scope, changeset: number): Promise<DeliveryCounts> {
  const rows = await scan<{ state: DeliveryState; total: number }>(
    sql,
    clause`SELECT ${STATE} AS state, count(*) AS total ${profilesOf(sql, scope, changeset)} GROUP BY 1`,
  );
  const counts = { fetched: 0, notified: 0, pending: 0 };
  for (const { state, total } of rows) counts[state] = total;
  return counts;
}

export function listDeliveries(
  sql: Sql,
  scope: Scope,
  changeset: number,
  window: Window & { readonly state?: DeliveryState | undefined },
): Promise<DeliveryRow[]> {
  const conditions = allOf(follows('c', window.after), window.state && clause`${STATE} = ${window.state}`);
  return scan(
    sql,
    clause`SELECT ${DELIVERY_COLUMNS} ${profilesOf(sql, scope, changeset)} AND ${conditions}
      ORDER BY ${keyOf('c')} ${windowOf(window)}`,
  );
}

// Other documents have no one owner whose radio would fetch them, and would stay pending for ever.
function profilesOf(sql: Sql, scope: Scope, changeset: number): Clause {
  return clause`FROM changeset_documents AS c CROSS JOIN documents AS d ${WITH_DELIVERY}
    WHERE c.changeset = ${changeset} AND (${keyOf('d')}) = (${keyOf('c')}) AND d.etag IS NOT NULL
      AND ${isVisibleProfile(sql, 'c', scope)}`;
}
