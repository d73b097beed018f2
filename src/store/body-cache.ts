import { SelectiveCache } from './selective-cache.js';
import type { StoredDocument } from './store.js';

const MAX_BYTES = 32 << 20;
const BYTES_PER_ENTRY = 512;

/** Documents by their path, the least recently used dropped first. */
export type BodyCache = SelectiveCache<StoredDocument>;

export function createBodyCache(): BodyCache {
  // A small body can be a view of a larger buffer, and then keeps all of it alive.
  return new SelectiveCache(MAX_BYTES, ({ body }) => body.buffer.byteLength + BYTES_PER_ENTRY);
}
