import type { Collection } from '../xcap/address.js';
import { collectionKey, CollectionMap, type Collections } from './collection-map.js';

// A write of more is not entered collection by collection, which would take time and memory.
const MOST_ENTERED = 64;

/** Mutual exclusion by collection within one process, first come first served. */
export class Locks {
  /** The last in the queue of each collection, among the small writes. */
  readonly #last = new Map<string, { readonly collection: Collection; readonly done: Promise<void> }>();
  readonly #large = new Map<Promise<void>, CollectionMap<unknown>>();

  /** A caller queues for all its collections in one step, so two callers never wait for each other. */
  async hold<Result>(collections: Collections, work: () => Promise<Result>): Promise<Result> {
    let release = (): void => undefined;
    const done = new Promise<void>((resolve) => (release = resolve));
    const ahead: Promise<void>[] = [];
    const keys: string[] = [];
    for (const [other, theirs] of this.#large) if (overlap(collections, theirs)) ahead.push(other);
    if (collections instanceof CollectionMap && collections.length > MOST_ENTERED) {
      for (const other of this.#last.values()) if (collections.has(other.collection)) ahead.push(other.done);
      this.#large.set(done, collections);
    } else {
      for (const collection of collections) {
        const key = collectionKey(collection);
        const other = this.#last.get(key)?.done;
        if (other && other !== done) ahead.push(other);
        this.#last.set(key, { collection, done });
        keys.push(key);
      }
    }
    try {
      for (const other of ahead) await other;
      return await work();
    } finally {
      for (const key of keys) if (this.#last.get(key)?.done === done) this.#last.delete(key);
      this.#large.delete(done);
      release();
    }
  }

  /** Resolves once all who hold or wait for a collection now are done. */
  async drained(): Promise<void> {
    await Promise.all([...this.#large.keys(), ...Array.from(this.#last.values(), ({ done }) => done)]);
  }
}

function overlap(some: Collections, others: CollectionMap<unknown>): boolean {
  for (const collection of some) if (others.has(collection)) return true;
  return false;
}
