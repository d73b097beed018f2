import { BODY_COLUMNS, unpack, type BodyRow } from './bodies.js';
import { toChange, toDocumentInfo, toRevision, type ChangeRow, type HeadRow, type RevisionRow } from './rows.js';
import { SEARCH_FIELDS } from './search-keys.js';
import type { Sql } from './sql.js';
import { at, AT_ADDRESS, HEADS, searchStatement } from './statements.js';
import type { Store } from './store.js';

export type Queries = Pick<Store, 'list' | 'labelled' | 'search' | 'history' | 'readRevision' | 'changesAfter'>;

export const MEMBERS = `${HEADS} WHERE xui = ? AND auid = ? AND etag IS NOT NULL ORDER BY name`;
const LABELLED = `
  ${HEADS} JOIN (SELECT xui, auid, name FROM labels WHERE label = ?) AS found USING (xui, auid, name)
  ORDER BY xui, auid, name`;
// Later revisions are those of a large write that is under way.
const KEPT = `FROM revisions AS kept WHERE ${AT_ADDRESS} AND pruned IS NULL
  AND revision <= (SELECT revision FROM documents WHERE (xui, auid, name) = (kept.xui, kept.auid, kept.name))`;
const HISTORY = `SELECT revision, etag, time, author, action ${KEPT} ORDER BY revision DESC`;
const REVISION = `SELECT ${BODY_COLUMNS} ${KEPT} AND revision = CAST(? AS bigint) AND etag IS NOT NULL`;
const CHANGES_AFTER = 'SELECT * FROM changes WHERE sequence > ? ORDER BY sequence LIMIT ?';

/** The questions that both stores answer with the same SQL. */
export function queriesOn(sql: Sql): Queries {
  return {
    list: async ({ xui, auid }) => (await sql.query<HeadRow>(MEMBERS, [xui, auid])).map(toDocumentInfo),
    // PostgreSQL's text cannot hold a NUL, and neither can XML.
    labelled: async (label) =>
      label.includes('\0') ? [] : (await sql.query<HeadRow>(LABELLED, [label])).map(toDocumentInfo),
    async search(search) {
      const statement = searchStatement(search, sql.dialect.position);
      const alongKeys = !search.text && SEARCH_FIELDS.every((field) => !search[field]);
      return (await sql.scan<HeadRow>(statement.sql, statement.values, { alongKeys })).map(toDocumentInfo);
    },
    history: async (address) => (await sql.query<RevisionRow>(HISTORY, at(address))).map(toRevision),
    readRevision: async (address, revision) =>
      (await sql.query<BodyRow>(REVISION, [...at(address), revision])).map(unpack)[0],
    changesAfter: async (sequence, limit) =>
      (await sql.query<ChangeRow>(CHANGES_AFTER, [sequence, limit])).map(toChange),
  };
}
