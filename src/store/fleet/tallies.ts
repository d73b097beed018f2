import type { Summary } from '../../mc/verdict.js';
import { labelRange, type LabelKind } from '../labels.js';
import type { Sql } from '../sql.js';
import { clause, keyOf, scan, tableOf, walk } from './clause.js';
import { isOrganisationLabel, isVisibleProfile, type Scope } from './scope.js';

export interface Tally {
  readonly label: string;
  readonly profiles: number;
}

/** How many profiles have each label of a kind, or just `only`; ordered by label. */
export function tally(sql: Sql, scope: Scope, kind: LabelKind, only?: string): Promise<Tally[]> {
  const [first, last] = labelRange(kind);
  const range = only ? clause`l.label = ${only}` : clause`l.label >= ${first} AND l.label < ${last}`;
  return scan(
    sql,
    clause`SELECT l.label, count(*) AS profiles FROM labels AS l WHERE ${range} AND ${isVisibleProfile(sql, 'l', scope)}
      GROUP BY 1 ORDER BY 1`,
  );
}

export function tallyOrganisations(sql: Sql, scope: Scope): Promise<(Tally & { auid: string })[]> {
  return scan(
    sql,
    clause`SELECT l.label, l.auid, count(*) AS profiles FROM labels AS l
      WHERE ${isOrganisationLabel(scope)} AND ${isVisibleProfile(sql, 'l', scope)} GROUP BY 1, 2 ORDER BY 1, 2`,
  );
}

/** By label, the summary of one profile that has it: a label holds no display name, and may be cut short. */
export async function examples(sql: Sql, scope: Scope, labels: readonly string[]): Promise<Map<string, Summary>> {
  const given = tableOf(
    sql,
    ['label'],
    labels.map((label) => [label]),
  );
  const rows = await walk<{ label: string; summary: string | null }>(
    sql,
    clause`SELECT given.label, (
        SELECT (SELECT summary FROM documents AS d WHERE (${keyOf('d')}) = (${keyOf('l')})) FROM labels AS l
        WHERE l.label = given.label AND ${isVisibleProfile(sql, 'l', scope)} ORDER BY ${keyOf('l')} LIMIT 1
      ) AS summary FROM ${given} AS given`,
  );
  return new Map(rows.map(({ label, summary }) => [label, JSON.parse(summary ?? '{}') as Summary]));
}

/** The XUIs of the profiles with a label, a line each: one text passes between threads far faster than many rows. */
export async function usersWith(sql: Sql, scope: Scope, label: string): Promise<string> {
  const [row] = await scan<{ users: string | null }>(
    sql,
    clause`SELECT string_agg(l.xui, ${'\n'}) AS users FROM labels AS l
      WHERE l.label = ${label} AND ${isVisibleProfile(sql, 'l', scope)}`,
  );
  return row?.users ?? '';
}
