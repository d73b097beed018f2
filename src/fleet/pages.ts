import type { Window } from '../store/fleet/clause.js';
import type { Address } from '../xcap/address.js';

export type { Window };

export interface Page<Item> {
  readonly total: number;
  readonly items: Item[];
}

/** All of a list that is ordered by address, a page at a time. */
export async function* pagesOf<Row extends Address>(
  limit: number,
  read: (window: Window) => Promise<Row[]>,
): AsyncGenerator<Row[]> {
  let after: Address | undefined;
  do {
    const page = await read({ after, limit });
    if (page.length > 0) yield page;
    after = page.at(limit - 1);
  } while (after);
}

/** The results of `work`, in order, with a few under way at once so that the store and a thread work side by side. */
export async function* overlapping<Item, Result>(
  items: Iterable<Item>,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const running: Promise<Result>[] = [];
  for (const item of items) {
    const result = work(item);
    // Its failure counts only when its turn comes, and not at all if the consumer has stopped.
    result.catch(() => undefined);
    if (running.push(result) === 3) yield await (running.shift() as Promise<Result>);
  }
  for (const result of running) yield await result;
}

/** Without whatever else the row holds. */
export const addressOf = ({ auid, xui, name }: Address): Address => ({ auid, xui, name });
