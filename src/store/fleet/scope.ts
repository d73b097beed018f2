import { profileAuid, SERVICES } from '../../mc/services.js';
import { label, labelRange } from '../labels.js';
import type { Sql } from '../sql.js';
import { Clause, clause, keyOf, oneOf } from './clause.js';

/** What a caller sees of the fleet. */
export interface Scope {
  /** The usages of profiles that they may read. */
  readonly auids: readonly string[];
  /** The usages of any kind that they may not. */
  readonly hidden: readonly string[];
  /** Absent for all. */
  readonly organisations: readonly string[] | undefined;
}

/** A probe of the labels' key. As a subquery of one value, it is planned so whatever the statistics say. */
export function hasLabel(alias: string, labels: readonly string[]): Clause {
  return clause`(
    SELECT 1 FROM labels AS probe WHERE ${oneOf(clause`probe.label`, labels)} AND (${keyOf('probe')}) = (${keyOf(alias)}) LIMIT 1
  ) IS NOT NULL`;
}

/**
 * The row of this alias stands for an existing profile that the caller sees. As in documents/ownership.ts, a profile
 * belongs to the organisation that it names, and one that names none goes with its user.
 */
export function isVisibleProfile(sql: Sql, alias: string, { auids, organisations }: Scope): Clause {
  const ofUsages = oneOf(new Clause(`${alias}.auid`), auids);
  if (!organisations) return ofUsages;
  const names = (some: readonly string[]): Clause =>
    hasLabel(
      alias,
      some.map((name) => label('organisation', name)),
    );
  // Asked once for all rows, and in most fleets it saves each a probe.
  const someNameNone = clause`(SELECT 1 FROM labels WHERE label = ${label('organisation', '')} ORDER BY xui LIMIT 1) IS NOT NULL`;
  return clause`${ofUsages} AND (${names(organisations)}
    OR (${someNameNone} AND ${names([''])} AND ${isTheirUser(sql, alias, organisations)}))`;
}

/** Finds each profile of the scope once, and perhaps some more, in a table of labels that is called `l`. */
export function isOrganisationLabel({ organisations }: Scope): Clause {
  const [first, last] = labelRange('organisation');
  const theirs = organisations && ['', ...organisations].map((name) => label('organisation', name));
  return theirs ? oneOf(clause`l.label`, theirs) : clause`l.label >= ${first} AND l.label < ${last}`;
}

/** The caller sees the document of this alias. A deleted one has no labels, and counts as it last was. */
export function isVisibleDocument(sql: Sql, alias: string, { auids, hidden, organisations }: Scope): Clause {
  const auid = new Clause(`${alias}.auid`);
  if (!organisations) return clause`NOT ${oneOf(auid, hidden)}`;
  const named = organisationIn(sql, 'head');
  return clause`${oneOf(auid, auids)} AND (
    SELECT CASE WHEN ${named} <> '' THEN ${oneOf(named, organisations)} ELSE ${isTheirUser(sql, alias, organisations)} END
    FROM documents AS head WHERE (${keyOf('head')}) = (${keyOf(alias)}))`;
}

// Their profiles name one of the organisations and no other; deleted ones count if no others name any.
function isTheirUser(sql: Sql, alias: string, organisations: readonly string[]): Clause {
  const named = organisationIn(sql, 'claim');
  return clause`coalesce((
    SELECT ${oneOf(named, organisations)} FROM documents AS claim
    WHERE claim.xui = ${new Clause(alias)}.xui AND ${oneOf(clause`claim.auid`, SERVICES.map(profileAuid))} AND ${named} <> ''
    ORDER BY claim.etag IS NULL, 1 LIMIT 1), false)`;
}

const organisationIn = ({ dialect }: Sql, alias: string): Clause =>
  new Clause(dialect.field(`${alias}.summary`, 'organisation'));
