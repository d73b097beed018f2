import type { Statement } from './sql.js';
import type { Retention, Update } from './store.js';

/**
 * Records the changesets of the newest changes in the feed, up to `last`, an SQL expression.
 * The commit holds the feed's lock, which also puts the numbers of changesets in order.
 */
export function recordChangesets(
  changesets: readonly Update['changeset'][],
  last: string,
  retention: Retention,
): Statement[] {
  const statements: Statement[] = [];
  for (let start = 0, end = 1; start < changesets.length; start = end++) {
    const changeset = changesets[start];
    if (!changeset) continue;
    while (changesets[end]?.key === changeset.key) end++;
    const range = [changesets.length - start, changesets.length - end];
    const among = `FROM changes WHERE sequence > (${last}) - ? AND sequence <= (${last}) - ?`;
    statements.push(
      {
        sql: `INSERT INTO changesets
          SELECT coalesce((${NEWEST}), 0) + 1, ?, time, author, action, ?, ? ${among} ORDER BY sequence LIMIT 1`,
        values: [changeset.key, changeset.message.replaceAll('\0', '\uFFFD'), end - start, ...range],
      },
      {
        sql: `INSERT INTO changeset_documents SELECT (${NEWEST}), xui, auid, name, revision, etag, previous_etag ${among}`,
        values: range,
      },
      { sql: `DELETE FROM changeset_documents WHERE changeset <= (${NEWEST}) - ?`, values: [retention.changesets] },
      { sql: `DELETE FROM changesets WHERE id <= (${NEWEST}) - ?`, values: [retention.changesets] },
    );
  }
  return statements;
}

const NEWEST = 'SELECT max(id) FROM changesets';
