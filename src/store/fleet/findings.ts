import type { Address } from '../../xcap/address.js';
import { label, labelRange } from '../labels.js';
import type { Sql } from '../sql.js';
import {
  allOf,
  clause,
  count,
  follows,
  keyOf,
  oneOf,
  scan,
  walk,
  windowOf,
  type Clause,
  type Window,
} from './clause.js';
import { isVisibleProfile, type Scope } from './scope.js';

export interface FindingTally {
  readonly id: string;
  readonly documents: number;
  readonly profiles: number;
}

/** Of documents of every kind; ordered by ID. */
export async function tallyFindings(sql: Sql, scope: Scope): Promise<FindingTally[]> {
  const [first, last] = labelRange('finding');
  const rows = await scan<FindingTally>(
    sql,
    clause`SELECT l.label AS id, count(*) AS documents, count(CASE WHEN ${oneOf(clause`l.auid`, scope.auids)} THEN 1 END) AS profiles
      FROM labels AS l WHERE l.label >= ${first} AND l.label < ${last} AND ${isVisible(sql, scope)} GROUP BY 1 ORDER BY 1`,
  );
  return rows.map((row) => ({ ...row, id: row.id.slice(first.length) }));
}

export function countWithFinding(sql: Sql, scope: Scope, id: string): Promise<number> {
  return count(sql, having(sql, scope, id));
}

export function findWithFinding(sql: Sql, scope: Scope, id: string, window: Window): Promise<Address[]> {
  return walk(
    sql,
    clause`SELECT ${keyOf('l')} ${having(sql, scope, id)} AND ${allOf(follows('l', window.after))}
      ORDER BY ${keyOf('l')} ${windowOf(window)}`,
  );
}

function having(sql: Sql, scope: Scope, id: string): Clause {
  return clause`FROM labels AS l WHERE l.label = ${label('finding', id)} AND ${isVisible(sql, scope)}`;
}

function isVisible(sql: Sql, scope: Scope): Clause {
  return scope.organisations ? isVisibleProfile(sql, 'l', scope) : clause`NOT ${oneOf(clause`l.auid`, scope.hidden)}`;
}
