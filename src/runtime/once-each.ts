import { LRUCache } from 'lru-cache';

/** Results that are worked out once, however many ask at the same time. A failure is not remembered. */
export class OnceEach<Result> {
  readonly #results: LRUCache<string, Promise<Result>>;

  constructor(private readonly maxBytes: number) {
    this.#results = new LRUCache({ maxSize: maxBytes });
  }

  /** `bytes` is about what the result keeps in memory. */
  get(key: string, bytes: number, work: () => Promise<Result>): Promise<Result> {
    const known = this.#results.get(key);
    if (known) return known;
    const result = work();
    this.#results.set(key, result, { size: Math.min(bytes + key.length, this.maxBytes) });
    result.catch(() => this.#results.peek(key) === result && this.#results.delete(key));
    return result;
  }

  find(key: string): Promise<Result> | undefined {
    return this.#results.get(key);
  }
}
