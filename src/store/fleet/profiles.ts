import type { Address } from '../../xcap/address.js';
import { label } from '../labels.js';
import { fold, SEARCH_FIELDS } from '../search-keys.js';
import type { Sql } from '../sql.js';
import {
  addressTable,
  allOf,
  Clause,
  clause,
  count,
  follows,
  joined,
  keyOf,
  scan,
  walk,
  tableOf,
  windowOf,
  type Window,
} from './clause.js';
import { DELIVERY_COLUMNS, WITH_DELIVERY, type DeliveryRow } from './delivery.js';
import { PAGED_BODY, type PagedBody } from './paged-bodies.js';
import { hasLabel, isOrganisationLabel, isVisibleProfile, type Scope } from './scope.js';

/** Which profiles of a scope. */
export interface Conditions {
  readonly scope: Scope;
  /** It has each. The first finds the candidates, so it should be the rarest. */
  readonly labels: readonly string[];
  readonly without?: string | undefined;
  /** Occurs in a field of the search. */
  readonly text?: string | undefined;
}

export interface Order {
  readonly by: keyof typeof ORDERS | 'user';
  readonly descending: boolean;
}

export interface ProfileHead extends DeliveryRow {
  readonly etag: string;
  readonly summary: string;
}

export type StoredBody = Address &
  PagedBody & { readonly etag: string; readonly size: number; readonly summary: string };

const ORDERS = { name: 'd.name_key', organisation: 'd.organisation_key', modified: 'd.modified' };

export function countProfiles(sql: Sql, conditions: Conditions): Promise<number> {
  const { scope, labels, text } = conditions;
  if (text !== undefined) return count(sql, withDocuments(sql, conditions));
  // Every profile has one label of its organisation, and labels are far smaller than the rows of documents.
  const driver = labels[0] ? clause`l.label = ${labels[0]}` : isOrganisationLabel(scope);
  const others = meets(sql, 'l', { ...conditions, labels: labels.slice(1) });
  return count(sql, clause`FROM labels AS l WHERE ${driver} AND ${others}`);
}

/** In the order of their addresses, unless another is given. */
export function findProfiles(sql: Sql, conditions: Conditions, window: Window, order?: Order): Promise<Address[]> {
  const page = (alias: string, from: Clause, fields: readonly string[] = []): Clause => {
    const columns = [...fields, ...keyOf(alias).text.split(', ')];
    const sorting = new Clause(columns.map((column) => column + (order?.descending ? ' DESC' : '')).join(', '));
    return clause`SELECT ${keyOf(alias)} ${from} AND ${allOf(follows(alias, window.after))} ORDER BY ${sorting} ${windowOf(window)}`;
  };
  if (order && order.by !== 'user') return scan(sql, page('d', withDocuments(sql, conditions), [ORDERS[order.by]]));
  // One table alone, so that its key gives the order.
  const [first, ...labels] = conditions.labels;
  if (!first) return walk(sql, page('d', allDocuments(sql, conditions)));
  const others = meets(sql, 'l', { ...conditions, labels });
  return walk(sql, page('l', clause`FROM labels AS l WHERE l.label = ${first} AND ${others}`));
}

/** The profiles of these users, each with the ID that found it: its XUI, or the ID in its text. */
export function profilesOfUsers(sql: Sql, scope: Scope, ids: readonly string[]): Promise<(Address & { id: string })[]> {
  const given = tableOf(
    sql,
    ['id', 'label'],
    ids.map((id) => [id, label('user', id)]),
  );
  return walk(
    sql,
    clause`SELECT id, ${keyOf('d')} FROM ${given} AS given CROSS JOIN documents AS d
        WHERE d.xui = given.id AND d.etag IS NOT NULL AND ${isVisibleProfile(sql, 'd', scope)}
      UNION SELECT id, ${keyOf('l')} FROM ${given} AS given CROSS JOIN labels AS l
        WHERE l.label = given.label AND ${isVisibleProfile(sql, 'l', scope)}`,
  );
}

/** Those of `addresses` that meet the conditions. */
export function matching(sql: Sql, conditions: Conditions, addresses: readonly Address[]): Promise<Address[]> {
  return walk(sql, clause`SELECT ${keyOf('d')} ${among(sql, conditions, addresses, clause``)}`);
}

/** The same, in no order, with what a row of a table shows. */
export function headsOf(sql: Sql, conditions: Conditions, addresses: readonly Address[]): Promise<ProfileHead[]> {
  return walk(
    sql,
    clause`SELECT d.etag, d.summary, ${DELIVERY_COLUMNS} ${among(sql, conditions, addresses, WITH_DELIVERY)}`,
  );
}

/** The same, with their bodies as they are stored. It leaves the radios' cache alone. */
export function bodiesOf(sql: Sql, conditions: Conditions, addresses: readonly Address[]): Promise<StoredBody[]> {
  const bodies = clause`JOIN revisions AS kept ON (${keyOf('kept')}, kept.revision) = (${keyOf('d')}, d.revision)`;
  return walk(
    sql,
    clause`SELECT ${keyOf('d')}, d.etag, d.size, d.summary, ${PAGED_BODY} ${among(sql, conditions, addresses, bodies)}`,
  );
}

function among(sql: Sql, conditions: Conditions, addresses: readonly Address[], join: Clause): Clause {
  return clause`FROM ${addressTable(sql, addresses)} AS given CROSS JOIN documents AS d ${join}
    WHERE (${keyOf('d')}) = (${keyOf('given')}) AND d.etag IS NOT NULL AND ${meets(sql, 'd', conditions)}`;
}

function allDocuments(sql: Sql, conditions: Conditions): Clause {
  return clause`FROM documents AS d WHERE d.etag IS NOT NULL AND ${meets(sql, 'd', conditions)}`;
}

/** The rows of the profiles, found by a label if there is one. CROSS JOIN has SQLite begin with the labels. */
function withDocuments(sql: Sql, conditions: Conditions): Clause {
  const [first, ...labels] = conditions.labels;
  const { scope } = conditions;
  const driver = first ? clause`l.label = ${first}` : scope.organisations && isOrganisationLabel(scope);
  if (!driver) return allDocuments(sql, conditions);
  return clause`FROM labels AS l CROSS JOIN documents AS d
    WHERE ${driver} AND (${keyOf('d')}) = (${keyOf('l')}) AND ${meets(sql, 'l', { ...conditions, labels })}`;
}

/** `alias` is `d` for a row of documents, and any other for a row that has only the address. */
function meets(sql: Sql, alias: string, { scope, labels, without, text }: Conditions): Clause {
  const occursIn = (field: string): Clause =>
    new Clause(`${sql.dialect.position}(d.${field}_key, ?) > 0`, [fold(text ?? '')]);
  const occurs = clause`(${joined(SEARCH_FIELDS.map(occursIn), ' OR ')})`;
  return allOf(
    text !== undefined &&
      (alias === 'd'
        ? occurs
        : clause`(SELECT ${occurs} FROM documents AS d WHERE (${keyOf('d')}) = (${keyOf(alias)}))`),
    isVisibleProfile(sql, alias, scope),
    ...labels.map((one) => hasLabel(alias, [one])),
    without && clause`NOT (${hasLabel(alias, [without])})`,
  );
}
