import { documentPath, type Address } from '../../xcap/address.js';
import { BODY_COLUMNS, unpack } from '../bodies.js';
import type { BodyCache } from '../body-cache.js';
import { gather } from '../gather.js';
import type { Reader, StoredDocument } from '../store.js';
import { columns } from './columns.js';
import type { Connections } from './connections.js';
import { createFreshness } from './freshness.js';

// A body is sent only where the node does not have it.
const READ = `
  SELECT head.etag, content.body, content.base_body, (SELECT max(sequence) FROM changes) AS feed_end
  FROM unnest(?::text[], ?::text[], ?::text[], ?::text[]) WITH ORDINALITY AS asked (xui, auid, name, known, place)
  LEFT JOIN LATERAL (
    SELECT etag, revision FROM documents WHERE (xui, auid, name) = (asked.xui, asked.auid, asked.name) LIMIT 1
  ) AS head ON true
  LEFT JOIN LATERAL (
    SELECT ${BODY_COLUMNS} FROM revisions AS kept
    WHERE head.etag <> asked.known AND (xui, auid, name, revision) = (asked.xui, asked.auid, asked.name, head.revision)
    LIMIT 1
  ) AS content ON true
  ORDER BY place`;

interface ReadRow {
  readonly etag: string | null;
  readonly body: Buffer | null;
  readonly base_body: Buffer | null;
  readonly feed_end: number | null;
}

/** Each read is checked by a statement that begins after it was asked for, so none is stale. */
export function createRead(connections: Connections, cache: BodyCache): Reader['read'] {
  const freshness = createFreshness(connections, cache);

  const readAll = async (addresses: readonly Address[]): Promise<(StoredDocument | undefined)[]> => {
    const keys = addresses.map(documentPath);
    const cached = keys.map((key) => cache.get(key));
    const values = [...columns(addresses, 'xui', 'auid', 'name'), cached.map((document) => document?.etag ?? '')];
    const vouch = freshness.beforeRead();
    const rows = await connections.use((session) => session.query<ReadRow>(READ, values));
    return keys.map((key, index) => {
      const { etag, body, base_body = null, feed_end = null } = rows[index] ?? {};
      if (!etag) return undefined;
      const document = body ? unpack({ etag, body, base_body }) : cached[index];
      if (body && document) cache.offer(key, document);
      if (document) vouch(document, feed_end);
      return document;
    });
  };
  const byTag = gather(readAll, { lanes: 2, most: 32 });

  return async (address) => {
    const key = documentPath(address);
    const cached = cache.get(key);
    if (!cached || !freshness.mayHold(cached)) return byTag(address);
    await freshness.catchUp(undefined);
    // A look tells only of the documents that are in the cache.
    return cache.peek(key) === cached && freshness.holds(cached) ? cached : byTag(address);
  };
}
