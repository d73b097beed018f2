import { LRUCache } from 'lru-cache';
import { asBuffer } from '../xml/encoding.js';
import type { StoredDocument, Update } from './store.js';

const MAX_BYTES = 32 << 20;
const BYTES_PER_ENTRY = 512;

/** Documents by their path, the least recently used dropped first. */
export type BodyCache = LRUCache<string, StoredDocument>;

export function createBodyCache(): BodyCache {
  // A small body can be a view of a larger buffer, and then keeps all of it alive.
  return new LRUCache({ maxSize: MAX_BYTES, sizeCalculation: ({ body }) => body.buffer.byteLength + BYTES_PER_ENTRY });
}

/** After a write. Only a document that was being read stays, so that a large batch does not empty the cache. */
export function refresh(cache: BodyCache, key: string, etag: string | undefined, update: Update | undefined): void {
  const body = cache.delete(key) ? update?.content?.body : undefined;
  if (etag && body) cache.set(key, { etag, body: asBuffer(body) });
}
