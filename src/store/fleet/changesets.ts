import type { Address } from '../../xcap/address.js';
import type { Sql } from '../sql.js';
import { allOf, clause, follows, keyOf, NOTHING, scan, walk, windowOf, type Clause, type Window } from './clause.js';
import { PAGED_BODY, type PagedBody } from './paged-bodies.js';
import { isVisibleDocument, type Scope } from './scope.js';

export interface ChangesetRow {
  readonly id: number;
  readonly time: number;
  readonly author: string;
  readonly message: string;
  /** Those that the caller sees. */
  readonly documents: number;
}

export interface ChangesetSearch {
  readonly id?: number | undefined;
  readonly key?: string | undefined;
  readonly before?: number | undefined;
  readonly limit: number;
}

/** A document of a changeset. A tag is null where the document did not, or does not, exist. */
export interface ChangedRow extends Address {
  readonly revision: number;
  readonly etag: string | null;
  readonly previous_etag: string | null;
  readonly current_etag: string | null;
}

/** With the body that it had before, if that is kept. */
export type UndoRow = ChangedRow & PagedBody;

/** Newest first. One with no document that the caller sees is left out. */
export function findChangesets(sql: Sql, scope: Scope, search: ChangesetSearch): Promise<ChangesetRow[]> {
  const { id, key, before, limit } = search;
  const seesAll = !scope.organisations && scope.hidden.length === 0;
  const seen = clause`FROM changeset_documents AS c WHERE c.changeset = s.id AND ${isVisibleDocument(sql, 'c', scope)}`;
  const conditions = allOf(
    id !== undefined && clause`id = ${id}`,
    key !== undefined && clause`key = ${key}`,
    before !== undefined && clause`id < ${before}`,
    !seesAll && clause`(SELECT 1 ${seen} LIMIT 1) IS NOT NULL`,
  );
  return scan(
    sql,
    clause`SELECT id, time, author, message, ${seesAll ? clause`documents` : clause`(SELECT count(*) ${seen})`} AS documents
      FROM changesets AS s WHERE ${conditions} ORDER BY id DESC LIMIT ${limit}`,
  );
}

/** Whether it is kept, and holds a document that the caller sees. */
export async function isSeen(sql: Sql, scope: Scope, id: number): Promise<boolean> {
  return (await changedDocuments(sql, scope, id, { limit: 1 })).length > 0;
}

export async function idOfKey(sql: Sql, key: string, author: string): Promise<number | undefined> {
  const newest = 'SELECT max(id) AS id FROM changesets WHERE key = ? AND author = ?';
  return (await sql.query<{ id: number | null }>(newest, [key, author]))[0]?.id ?? undefined;
}

export function changedDocuments(sql: Sql, scope: Scope, id: number, window: Window): Promise<ChangedRow[]> {
  return walk(sql, documentsOf(sql, scope, id, window, NOTHING, NOTHING));
}

export function documentsToUndo(sql: Sql, scope: Scope, id: number, window: Window): Promise<UndoRow[]> {
  const columns = clause`, ${PAGED_BODY}`;
  const earlier = clause`LEFT JOIN revisions AS kept
    ON (${keyOf('kept')}, kept.revision) = (${keyOf('c')}, c.revision - 1) AND kept.pruned IS NULL`;
  return walk(sql, documentsOf(sql, scope, id, window, columns, earlier));
}

export async function changedDocument(sql: Sql, id: number, address: Address): Promise<ChangedRow | undefined> {
  const { text, values } = clause`SELECT ${COLUMNS} FROM changeset_documents AS c
    WHERE (c.changeset, ${keyOf('c')}) = (${id}, ${address.xui}, ${address.auid}, ${address.name})`;
  return (await sql.query<ChangedRow>(text, values))[0];
}

const COLUMNS = clause`${keyOf('c')}, c.revision, c.etag, c.previous_etag,
  (SELECT etag FROM documents AS d WHERE (${keyOf('d')}) = (${keyOf('c')})) AS current_etag`;

// The page is cut first, so that no plan joins more than its rows.
function documentsOf(sql: Sql, scope: Scope, id: number, window: Window, columns: Clause, join: Clause): Clause {
  const conditions = allOf(clause`changeset = ${id}`, follows('c', window.after), isVisibleDocument(sql, 'c', scope));
  return clause`SELECT ${COLUMNS}${columns} FROM (
      SELECT * FROM changeset_documents AS c WHERE ${conditions} ORDER BY ${keyOf('c')} ${windowOf(window)}
    ) AS c ${join} ORDER BY ${keyOf('c')}`;
}
