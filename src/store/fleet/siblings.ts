import type { Collection } from '../../xcap/address.js';
import { toDocumentInfo, type HeadRow } from '../rows.js';
import type { Sql } from '../sql.js';
import type { DocumentInfo } from '../store.js';
import { clause, keyOf, oneOf, scan, tableOf, walk } from './clause.js';

/**
 * The collections that can have, or that have had, a finding that spans their documents: those with several documents,
 * and those with one of `labels`. With `since`, only those that have changed after that place in the feed.
 */
export async function sharedCollections(
  sql: Sql,
  auids: readonly string[],
  labels: readonly string[],
  since: number | undefined,
): Promise<Collection[]> {
  const ofUsages = oneOf(clause`auid`, auids);
  const labelled = oneOf(clause`label`, labels);
  if (since === undefined || !(await feedReaches(sql, since))) {
    return scan(
      sql,
      clause`SELECT xui, auid FROM documents WHERE etag IS NOT NULL AND ${ofUsages} GROUP BY 1, 2 HAVING count(*) > 1
        UNION SELECT xui, auid FROM labels WHERE ${labelled} AND ${ofUsages}`,
    );
  }
  return scan(
    sql,
    clause`SELECT DISTINCT xui, auid FROM changes AS c WHERE sequence > ${since} AND ${ofUsages} AND (
      (SELECT count(*) FROM documents AS d WHERE (d.xui, d.auid) = (c.xui, c.auid) AND d.etag IS NOT NULL) > 1
      OR (SELECT 1 FROM labels AS l WHERE ${labelled} AND (l.xui, l.auid) = (c.xui, c.auid) LIMIT 1) IS NOT NULL)`,
  );
}

export async function membersOf(sql: Sql, collections: readonly Collection[]): Promise<DocumentInfo[]> {
  const given = tableOf(
    sql,
    ['xui', 'auid'],
    collections.map(({ xui, auid }) => [xui, auid]),
  );
  const rows = await walk<HeadRow>(
    sql,
    clause`SELECT ${keyOf('d')}, revision, etag, modified, size, summary FROM ${given} AS given CROSS JOIN documents AS d
      WHERE (d.xui, d.auid) = (given.xui, given.auid) AND etag IS NOT NULL`,
  );
  return rows.map(toDocumentInfo);
}

async function feedReaches(sql: Sql, since: number): Promise<boolean> {
  return (await sql.query('SELECT 1 FROM changes WHERE sequence = ?', [since + 1])).length > 0;
}
