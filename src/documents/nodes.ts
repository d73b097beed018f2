import { LRUCache } from 'lru-cache';
import type { StoredDocument } from '../store/store.js';
import type { NodeSelector } from '../xcap/selector.js';
import type { Place } from './tasks/node-tasks.js';
import type { Work } from './tasks/work.js';

const MAX_BYTES = 2 << 20;
const BYTES_PER_ENTRY = 200;

/** RFC 4825 §8.3: the body of a GET of a node. Throws `not-found`. */
export type Nodes = (document: StoredDocument, selector: NodeSelector) => Promise<Buffer>;

/** Remembers where in a document's bytes a selector has led, which takes far less memory than its tree. */
export function cachedNodes(work: Work): Nodes {
  const places = new LRUCache<string, Place>({
    maxSize: MAX_BYTES,
    sizeCalculation: (_, key) => key.length + BYTES_PER_ENTRY,
  });
  return async ({ etag, body }, selector) => {
    const key = `${etag} ${selector.identity}`;
    let place = places.get(key);
    if (!place) {
      const found = await work('locate', { body, selector }, body.length);
      if (typeof found === 'string') return Buffer.from(found);
      places.set(key, (place = found));
    }
    return body.subarray(place.start, place.end);
  };
}
