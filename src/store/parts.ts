import type { Update } from './store.js';

// Small enough that handing one on does not hold up reads, nor storing one other writes.
export const UPDATES_PER_PART = 200;
const BYTES_PER_PART = 4 << 20;

/** The updates, a few at a time, so that only those few bodies are in memory. */
export function* partsOf(updates: Iterable<Update>): Generator<Update[], undefined> {
  let part: Update[] = [];
  let bytes = 0;
  for (const update of updates) {
    bytes += update.content?.body.length ?? 0;
    if (part.push(update) < UPDATES_PER_PART && bytes < BYTES_PER_PART) continue;
    yield part;
    [part, bytes] = [[], 0];
  }
  if (part.length > 0) yield part;
}
