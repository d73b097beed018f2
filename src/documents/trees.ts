import { LRUCache } from 'lru-cache';
import { hashIn } from '../store/etag.js';
import type { StoredDocument } from '../store/store.js';
import { asBuffer } from '../xml/encoding.js';
import { NO_LIMITS, scan } from '../xml/scanner.js';
import { elementsOf, type XmlElement } from '../xml/tree.js';

// Scanning a smaller document again costs less than the garbage collector's work on a fleet's trees.
const CACHED_FROM_BYTES = 32 << 10;
const MAX_BYTES = 32 << 20;
const BYTES_PER_ELEMENT = 260;

/** The parsed form of a stored document. */
export type Trees = (document: StoredDocument) => XmlElement;

/** Limits hold for what comes in: a document that was stored under wider ones stays readable. */
export function scanStored(body: Uint8Array): XmlElement {
  return scan(asBuffer(body).toString(), NO_LIMITS);
}

export function cachedTrees(): Trees {
  const cache = new LRUCache<string, XmlElement>({
    maxSize: MAX_BYTES,
    sizeCalculation: (root) => root.source.text.length + elementsOf(root).length * BYTES_PER_ELEMENT,
  });
  return ({ etag, body }) => {
    if (body.length < CACHED_FROM_BYTES) return scanStored(body);
    const hash = hashIn(etag);
    let root = cache.get(hash);
    if (!root) cache.set(hash, (root = scanStored(body)));
    return root;
  };
}
