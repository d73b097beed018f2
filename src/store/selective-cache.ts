import { LRUCache } from 'lru-cache';

const SLOTS = 4096;

/**
 * A cache that, once it is full, takes only what is asked for a second time within a short while. When a whole fleet
 * fetches its profiles, each once, keeping them would cost the garbage collector more than it saves, and would push out
 * the documents that all share.
 */
export class SelectiveCache<Value extends object> extends LRUCache<string, Value> {
  readonly #turnedAway = new Int32Array(SLOTS);

  constructor(
    maxSize: number,
    private readonly sizeOf: (value: Value, key: string) => number,
  ) {
    super({ maxSize, sizeCalculation: sizeOf });
  }

  /** After a read that the cache could not answer. */
  offer(key: string, value: Value): void {
    const size = this.sizeOf(value, key);
    if (this.calculatedSize + size <= this.maxSize || this.has(key) || this.#wasTurnedAway(key))
      this.set(key, value, { size });
  }

  #wasTurnedAway(key: string): boolean {
    let hash = 0;
    for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
    const slot = (hash ^ (hash >>> 16)) & (SLOTS - 1);
    if (this.#turnedAway[slot] === hash) return true;
    this.#turnedAway[slot] = hash;
    return false;
  }
}
