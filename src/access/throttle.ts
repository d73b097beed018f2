import { LRUCache } from 'lru-cache';
import { Denied } from './denied.js';

export const THROTTLE_WINDOW_SECONDS = 60;

/** Counts failed sign-ins per address and user name. */
export class Throttle {
  readonly #failures = new LRUCache<string, { count: number; until: number }>({
    maxSize: 8 << 20,
    sizeCalculation: (_, key) => key.length + 200,
  });

  constructor(private readonly limit: number) {}

  check(address: string, user: string): void {
    if ((this.#current(`${address} ${user}`)?.count ?? 0) < this.limit) return;
    const message = `${this.limit} sign-ins have failed within a minute (limits.failedSignIns). Wait a minute.`;
    throw new Denied('too-many-failures', message);
  }

  fail(address: string, user: string): void {
    const key = `${address} ${user}`;
    const { count, until } = this.#current(key) ?? { count: 0, until: Date.now() + THROTTLE_WINDOW_SECONDS * 1000 };
    this.#failures.set(key, { count: count + 1, until });
  }

  #current(key: string): { count: number; until: number } | undefined {
    const failures = this.#failures.get(key);
    return failures && failures.until > Date.now() ? failures : undefined;
  }
}
