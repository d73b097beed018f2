import fc from 'fast-check';
import { expect, it } from 'vitest';
import { queriesOn } from '../../../src/store/queries.js';
import { ReadCache } from '../../../src/store/sqlite/read-cache.js';
import { scratchPath } from '../../support/scratch.js';
import { at, commit, open, times, update } from '../../support/stores.js';

const USERS = ['ann', 'bob'];
const address = fc.tuple(fc.constantFrom(...USERS), fc.constantFrom('a', 'b')).map(([xui, name]) => at(xui, name));
const kind = fc.constantFrom('put', 'put', 'put', 'delete', 'resummarize', 'resummarize', 'large');

it('lists and reads from memory what the database has, whatever is written at the same time', async () => {
  const store = await open(scratchPath('xdms.db'));
  const database = queriesOn(store.sql);
  let turn = 0;
  const perform = async ([what, where]) => {
    const summary = { organisation: `turn ${++turn}` };
    const own = update(where, what === 'delete' ? undefined : `text ${turn}`, summary);
    if (what === 'resummarize')
      return store.resummarize([{ address: where, etag: (await store.read(where))?.etag, summary }]);
    return commit(store, [own, ...times(what === 'large' ? 200 : 0, (n) => update(at(`user${n}`), 'filler'))]);
  };
  const compare = async (xui) => {
    const stored = await database.list(at(xui));
    expect(await store.list(at(xui))).toEqual(stored);
    for (const name of ['a', 'b'])
      expect((await store.read(at(xui, name)))?.etag).toBe(stored.find((one) => one.address.name === name)?.etag);
  };
  const check = async (steps) => {
    let isWriting = true;
    const writing = Promise.all(steps.map(perform)).finally(() => (isWriting = false));
    // Readers fill the cache between any two steps of a write.
    for (; isWriting; await new Promise(setImmediate))
      for (const xui of USERS)
        await Promise.all([store.list(at(xui)), store.read(at(xui, 'a')), store.read(at(xui, 'b'))]);
    await writing;
    for (const xui of USERS) await compare(xui);
  };
  const steps = fc.array(fc.tuple(kind, address), { minLength: 1, maxLength: 4 });
  await fc.assert(fc.asyncProperty(steps, check), { seed: 18, numRuns: 80, endOnFailure: true });
});

it("does not bring back a sibling's summary that was replaced during a commit", async () => {
  const cache = new ReadCache();
  const members = (organisation) => () =>
    ['a', 'b'].map((name) => ({ address: at('ann', name), summary: { organisation } }));
  cache.list(at('ann'), members('old'));
  await cache.commit([update(at('ann', 'a'), 'text')], 0, () => cache.sweep('summaries', async () => ['2-a']));
  expect(cache.list(at('ann'), members('new'))[1].summary).toEqual({ organisation: 'new' });
});
