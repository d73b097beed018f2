import type { Address } from '../../xcap/address.js';
import type { Relabelling } from '../labels.js';
import { columns } from './columns.js';

const GIVEN = 'unnest(?::text[], ?::text[], ?::text[], ?::text[])';

export const RELABEL = `
  WITH removed AS (
    DELETE FROM labels WHERE ctid = ANY (ARRAY(
      SELECT old.ctid FROM ${GIVEN} AS given (label, xui, auid, name), LATERAL (
        SELECT ctid FROM labels WHERE (label, xui, auid, name) = (given.label, given.xui, given.auid, given.name) OFFSET 0
      ) AS old
    ))
  )
  INSERT INTO labels SELECT * FROM ${GIVEN} ON CONFLICT DO NOTHING`;

/** The values for `RELABEL`; absent if no label changes. */
export function relabelValues(rows: readonly (Address & Relabelling)[]): unknown[][] | undefined {
  const lists = (['removed', 'added'] as const).map((list) =>
    rows.flatMap((row) => row[list].map((label) => ({ label, xui: row.xui, auid: row.auid, name: row.name }))),
  );
  if (lists.every(({ length }) => length === 0)) return undefined;
  return lists.flatMap((list) => columns(list, 'label', 'xui', 'auid', 'name'));
}
