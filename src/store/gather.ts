import { setImmediate as nextTurn } from 'node:timers/promises';

interface Waiting<Item, Result> {
  readonly item: Item;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

/**
 * Has at most `lanes` calls of `run` under way, which gives a result per item. Items that arrive while all are busy
 * share the next call, `most` at a time. With `linger`, so do those that arrive in the same turn of the event loop.
 */
export function gather<Item, Result>(
  run: (items: readonly Item[]) => Promise<readonly Result[]>,
  { lanes = 1, most = Infinity, linger = false } = {},
): (item: Item) => Promise<Result> {
  const waiting: Waiting<Item, Result>[] = [];
  let running = 0;

  const drain = async (): Promise<void> => {
    running++;
    while (waiting.length > 0) {
      if (linger) await nextTurn();
      const group = waiting.splice(0, most);
      try {
        const results = await run(group.map(({ item }) => item));
        results.forEach((result, index) => group[index]?.resolve(result));
      } catch (error) {
        for (const one of group) one.reject(error);
      }
    }
    running--;
  };

  return (item) =>
    new Promise((resolve, reject) => {
      waiting.push({ item, resolve, reject });
      if (running < lanes) void drain();
    });
}

/** Runs at most `lanes` jobs at a time, first come first served. */
export function inLanes(lanes: number): <Result>(job: () => Promise<Result>) => Promise<Result> {
  const run = gather((jobs: readonly (() => unknown)[]) => Promise.all(jobs.map((job) => job())), { lanes, most: 1 });
  return <Result>(job: () => Promise<Result>) => run(job) as Promise<Result>;
}
