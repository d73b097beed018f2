import { LRUCache } from 'lru-cache';
import type { StoredDocument } from '../store/store.js';
import { bindingsText, mustSelect } from '../xcap/select.js';
import type { NodeSelector } from '../xcap/selector.js';
import type { Trees } from './trees.js';

const MAX_BYTES = 2 << 20;
const BYTES_PER_ENTRY = 200;

/** RFC 4825 §8.3: the body of a GET of a node. Throws `not-found`. */
export type Nodes = (document: StoredDocument, selector: NodeSelector) => Buffer;

/** Remembers where in a document's bytes a selector has led, which takes far less memory than its tree. */
export function cachedNodes(trees: Trees): Nodes {
  const places = new LRUCache<string, { start: number; end: number }>({
    maxSize: MAX_BYTES,
    sizeCalculation: (_, key) => key.length + BYTES_PER_ENTRY,
  });
  return (document, selector) => {
    const key = `${document.etag} ${selector.identity}`;
    let place = places.get(key);
    if (!place) {
      const { element, attribute } = mustSelect(trees(document), selector);
      if (selector.terminal.kind === 'namespaces') return Buffer.from(bindingsText(element));
      const inBytes = (offset: number): number => Buffer.byteLength(element.source.text.slice(0, offset));
      place = { start: inBytes(attribute?.valueStart ?? element.start), end: inBytes((attribute ?? element).end) };
      places.set(key, place);
    }
    return document.body.subarray(place.start, place.end);
  };
}
