import type { Address } from '../../xcap/address.js';
import type { Sql } from '../sql.js';
import { allOf, clause, follows, keyOf, scan, walk, windowOf, Clause, type Window } from './clause.js';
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

export interface NamedDelivery extends DeliveryRow {
  readonly display_name: string | null;
}

const STATE = clause`CASE d.revision WHEN got.fetched_revision THEN 'fetched' WHEN got.notified_revision THEN 'notified'
  ELSE 'pending' END`;

/** For a row of `documents` that is called `d`. */
export const WITH_DELIVERY = clause`LEFT JOIN delivery AS got ON (${keyOf('got')}) = (${keyOf('d')})`;
export const DELIVERY_COLUMNS = clause`${keyOf('d')}, d.modified, ${STATE} AS state, got.last_fetch,
  CASE WHEN got.fetched_revision = d.revision THEN got.fetched END AS fetched,
  CASE WHEN got.notified_revision = d.revision THEN got.notified END AS notified`;

export async function deliveryOf(sql: Sql, { xui, auid, name }: Address): Promise<NamedDelivery | undefined> {
  const { text, values } = clause`SELECT ${withName(sql)} FROM documents AS d ${WITH_DELIVERY}
    WHERE (${keyOf('d')}) = (${xui}, ${auid}, ${name}) AND d.etag IS NOT NULL`;
  return (await sql.query<NamedDelivery>(text, values))[0];
}

export async function countDeliveries(sql: Sql, scope: Scope, changeset: number): Promise<DeliveryCounts> {
  const rows = await scan<{ state: DeliveryState; total: number }>(
    sql,
    clause`SELECT ${STATE} AS state, count(*) AS total FROM changeset_documents AS c CROSS JOIN documents AS d ${WITH_DELIVERY}
      WHERE ${isProfileOf(sql, scope, changeset)} AND ${EXISTS} GROUP BY 1`,
  );
  const counts = { fetched: 0, notified: 0, pending: 0 };
  for (const { state, total } of rows) counts[state] = total;
  return counts;
}

export function listDeliveries(
  sql: Sql,
  scope: Scope,
  changeset: number,
  { state, ...window }: Window & { readonly state?: DeliveryState | undefined },
): Promise<NamedDelivery[]> {
  const itsState = clause`(SELECT ${STATE} FROM documents AS d ${WITH_DELIVERY} WHERE ${EXISTS})`;
  const conditions = allOf(
    isProfileOf(sql, scope, changeset),
    follows('c', window.after),
    state ? clause`${itsState} = ${state}` : clause`${itsState} IS NOT NULL`,
  );
  // The page is cut first, so that no plan joins more than its rows.
  return walk(
    sql,
    clause`SELECT ${withName(sql)} FROM (
        SELECT ${keyOf('c')} FROM changeset_documents AS c WHERE ${conditions} ORDER BY ${keyOf('c')} ${windowOf(window)}
      ) AS c CROSS JOIN documents AS d ${WITH_DELIVERY} WHERE ${EXISTS} ORDER BY ${keyOf('c')}`,
  );
}

function withName({ dialect }: Sql): Clause {
  return clause`${DELIVERY_COLUMNS}, ${new Clause(dialect.field('d.summary', 'displayName'))} AS display_name`;
}

const EXISTS = clause`(${keyOf('d')}) = (${keyOf('c')}) AND d.etag IS NOT NULL`;

// Other documents have no one owner whose radio would fetch them, and would stay pending for ever.
function isProfileOf(sql: Sql, scope: Scope, changeset: number): Clause {
  return clause`c.changeset = ${changeset} AND ${isVisibleProfile(sql, 'c', scope)}`;
}
