import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { Collection } from '../../xcap/address.js';

const SORTED_PER_TURN = 5000;

const compare = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/**
 * Without repeats. Every node locks in this order, so no two transactions wait for each other. It goes by a hash
 * first, so that a long list is sorted a little at a time.
 */
export async function inLockOrder(lists: readonly Iterable<Collection>[]): Promise<Collection[]> {
  const buckets = new Map<number, Collection[]>();
  let count = 0;
  for (const list of lists) {
    for (const collection of list) {
      const hash = hashOf(collection.xui);
      if (!buckets.get(hash)?.push(collection)) buckets.set(hash, [collection]);
      if (++count % SORTED_PER_TURN === 0) await yieldToOthers();
    }
  }
  const sorted: Collection[] = [];
  for (const [, bucket] of [...buckets].sort(([a], [b]) => a - b)) {
    for (const collection of bucket.sort((a, b) => compare(a.xui, b.xui) || compare(a.auid, b.auid))) {
      const last = sorted.at(-1);
      if (last?.xui === collection.xui && last.auid === collection.auid) continue;
      if (sorted.push(collection) % SORTED_PER_TURN === 0) await yieldToOthers();
    }
  }
  return sorted;
}

function hashOf(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (hash * 31 + text.charCodeAt(at)) % 251;
  return hash;
}
