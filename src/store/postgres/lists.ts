import { collectionPath, type Collection } from '../../xcap/address.js';
import { gather } from '../gather.js';
import { toDocumentInfo, type HeadRow } from '../rows.js';
import type { Sql } from '../sql.js';
import { HEADS } from '../statements.js';
import type { DocumentInfo, Reader } from '../store.js';

const MEMBERS = `
  SELECT members.* FROM json_array_elements(?::json) AS asked, LATERAL (
    ${HEADS} WHERE xui = asked.value ->> 0 AND auid = asked.value ->> 1 AND etag IS NOT NULL ORDER BY name
  ) AS members
  ORDER BY name`;

/** Listings that wait share a statement, as when a whole fleet is notified. Each begins after it was asked for. */
export function createList(sql: Sql): Reader['list'] {
  const listAll = async (all: readonly (readonly [path: string, Collection])[]): Promise<DocumentInfo[][]> => {
    const asked = new Map(all);
    const keys = [...asked.values()].map(({ xui, auid }) => [xui, auid]);
    const members = new Map([...asked.keys()].map((path): [string, DocumentInfo[]] => [path, []]));
    for (const row of await sql.query<HeadRow>(MEMBERS, [JSON.stringify(keys)])) {
      members.get(collectionPath(row))?.push(toDocumentInfo(row));
    }
    return all.map(([path]) => members.get(path) ?? []);
  };
  const together = gather(listAll, { lanes: 2, most: 250 });
  // PostgreSQL has stored neither of these characters, and would fail the statement that others share.
  return async (collection) =>
    /[\0\p{Surrogate}]/u.test(collection.xui + collection.auid)
      ? []
      : together([collectionPath(collection), collection]);
}
