import { LRUCache } from 'lru-cache';
import type { Context } from '../../documents/context.js';
import type { Content } from '../../documents/tasks/node-tasks.js';
import type { NodeSelector } from '../../xcap/selector.js';

// A smaller document is scanned anew, as a fleet's own profiles would only push the shared ones out.
const CACHED_FROM_BYTES = 32 << 10;
const CACHE_BYTES = 16 << 20;

/** The node that a selector finds in a document. */
export type Contents = (
  document: { etag: string; body: Buffer },
  selector: NodeSelector,
) => Promise<Content | undefined>;

/** All who follow one node of a large document share one scan. */
export function cachedContents({ work }: Context): Contents {
  const cache = new LRUCache<string, Promise<Content | undefined>>({ maxSize: CACHE_BYTES });
  return ({ etag, body }, selector) => {
    if (body.length < CACHED_FROM_BYTES) return work('content', { body, selector }, body.length);
    const key = `${etag} ${selector.identity}`;
    let content = cache.get(key);
    if (!content) {
      content = work('content', { body, selector }, body.length);
      // A slice of a text keeps all of it in memory.
      cache.set(key, content, { size: body.length });
      content.catch(() => cache.delete(key));
    }
    return content;
  };
}
