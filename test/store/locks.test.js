import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CollectionMap } from '../../src/store/collection-map.js';
import { Locks } from '../../src/store/locks.js';
import { inLockOrder } from '../../src/store/postgres/lock-order.js';
import { times } from '../support/stores.js';

const collection = (n) => ({ auid: `usage${n % 2}`, xui: `user${n >> 1}` });

/** With 100 further collections of its own, a write counts as large. */
function collectionsOf({ shared, isLarge }, number) {
  if (!isLarge) return shared.map(collection);
  const all = new CollectionMap();
  for (const n of [...shared, ...times(100, (own) => 1000 * (number + 1) + own)]) all.set(collection(n), true);
  return all;
}

it('lets a write begin exactly when all earlier ones that share a collection with it are done', async () => {
  const write = fc.record({ shared: fc.array(fc.nat(5), { maxLength: 3 }), isLarge: fc.boolean(), end: fc.nat() });
  const check = async (writes) => {
    const [locks, finishers, done] = [new Locks(), new Map(), new Set()];
    const held = writes.map((one, number) =>
      locks.hold(collectionsOf(one, number), () => new Promise((finish) => finishers.set(number, finish))),
    );
    const isFree = (number) =>
      writes.every(
        ({ shared }, other) =>
          other >= number || done.has(other) || !shared.some((n) => writes[number].shared.includes(n)),
      );
    for (const { end } of writes) {
      await new Promise(setImmediate);
      const running = [...finishers.keys()].filter((number) => !done.has(number)).sort();
      expect(running).toEqual([...writes.keys()].filter((number) => !done.has(number) && isFree(number)));
      const next = running[end % running.length];
      done.add(next);
      finishers.get(next)();
    }
    await Promise.all([...held, locks.drained()]);
  };
  await fc.assert(fc.asyncProperty(fc.array(write, { maxLength: 7 }), check), { seed: 18, numRuns: 200 });
});

it('orders collections for PostgreSQL alike in every write, however long, and names each once', async () => {
  const all = times(12_000, collection);
  const order = await inLockOrder([all.toReversed(), all.slice(0, 50)]);
  const few = new Set(all.filter((_, n) => n % 97 < 2));
  expect(order).toHaveLength(12_000);
  expect(await inLockOrder([few])).toEqual(
    order.filter((one) => [...few].some((other) => other.xui === one.xui && other.auid === one.auid)),
  );
});
