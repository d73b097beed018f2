/** Mutual exclusion by key within one process, first come first served. */
export class Locks {
  readonly #last = new Map<string, Promise<void>>();

  /** A caller queues for all its keys in one step, so two callers never wait for each other. */
  async hold<Result>(keys: readonly string[], work: () => Promise<Result>): Promise<Result> {
    let release = (): void => undefined;
    const mine = new Promise<void>((resolve) => (release = resolve));
    const ahead = new Set(keys.flatMap((key) => this.#last.get(key) ?? []));
    for (const key of keys) this.#last.set(key, mine);
    try {
      for (const holder of ahead) await holder;
      return await work();
    } finally {
      for (const key of keys) if (this.#last.get(key) === mine) this.#last.delete(key);
      release();
    }
  }

  /** Resolves once all who hold or wait for a key now are done. */
  async drained(): Promise<void> {
    await Promise.all(this.#last.values());
  }
}
