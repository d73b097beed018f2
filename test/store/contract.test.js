import { randomBytes } from 'node:crypto';
import { describe, expect, it, vi } from 'vitest';
import { hashOf } from '../../src/store/etag.js';
import { usePostgres } from '../support/postgres.js';
import { scratchPath } from '../support/scratch.js';
import { at, commit, hold, increment, open, put, textAt, times, update } from '../support/stores.js';

const postgres = usePostgres();
const [ann, bob] = [at('ann'), at('bob')];
const xuis = (found) => found.map(({ address }) => address.xui);

const LOCATIONS = {
  'SQLite in memory': () => ':memory:',
  SQLite: () => scratchPath('xdms.db'),
  PostgreSQL: () => postgres.newStore(),
};

describe.each(Object.keys(LOCATIONS))('%s', (kind) => {
  const empty = async (retention) => open(await LOCATIONS[kind](), retention);

  describe('documents', () => {
    it('gives back every byte, under a tag of revision and hash', async () => {
      const store = await empty();
      const bodies = [Buffer.from(times(256, (byte) => byte)), randomBytes(2 << 20), Buffer.from('x')];
      const etags = await commit(
        store,
        bodies.map((body, index) => update(at(`u${index}`), body)),
      );
      expect(etags).toEqual(bodies.map((body) => `1-${hashOf(body)}`));
      for (const [index, body] of bodies.entries()) {
        const stored = await store.read(at(`u${index}`));
        expect([stored.etag, stored.body.equals(body)]).toEqual([etags[index], true]);
      }
      expect(await store.read(ann)).toBeUndefined();
    });

    it.each(['NULL', `'); DROP TABLE documents; --`, '{"a",\\b} ? $1', ' é😀 ', ''])(
      'keeps %j as text',
      async (text) => {
        const store = await empty();
        const address = at(text, `${text}.xml`);
        await commit(store, [{ ...update(address, 'a', { displayName: text }), author: text, action: text }]);
        expect(await store.list(address)).toMatchObject([{ address, size: 1, summary: { displayName: text } }]);
        expect(await store.changesAfter(0, 9)).toMatchObject([{ address, author: text, action: text }]);
        expect(xuis(await store.search({ name: text, limit: 9 }))).toEqual([text]);
      },
    );

    it('takes the longest address', async () => {
      const store = await empty();
      const address = at(...times(3, () => randomBytes(400).toString('hex')));
      await put(store, address, 'a');
      expect(await textAt(store, address)).toBe('a');
    });

    it('lists one collection, in the order of bytes, without what is deleted', async () => {
      const store = await empty();
      const addresses = [
        ...['b', 'é', 'B', 'a', '_', 'gone'].map((name) => at('ann', name)),
        bob,
        at('ann', 'c', 'other'),
      ];
      await commit(
        store,
        addresses.map((address) => update(address, 'x')),
      );
      await put(store, at('ann', 'gone'));
      const names = async (reader) => (await reader.list(ann)).map(({ address }) => address.name).join('');
      expect(await names(store)).toBe('B_abé');
      await store.write([ann], async (current) => (expect(await names(current)).toBe('B_abé'), []));
    });

    it('goes on counting revisions after a deletion', async () => {
      const store = await empty();
      const first = await put(store, ann, 'a');
      expect(await textAt(store, ann)).toBe('a');
      expect(await put(store, ann)).toBeUndefined();
      expect(await store.read(ann)).toBeUndefined();
      const third = await put(store, ann, 'a');
      expect(third).toBe(first.replace('1-', '3-'));
      expect(await store.history(ann)).toEqual([
        { revision: 3, etag: third, time: expect.closeTo(Date.now(), -5), author: 'tester', action: 'put' },
        { revision: 2, etag: undefined, time: expect.any(Number), author: 'tester', action: 'delete' },
        { revision: 1, etag: first, time: expect.any(Number), author: 'tester', action: 'put' },
      ]);
      expect(await store.readRevision(ann, 1)).toEqual({ etag: first, body: Buffer.from('a') });
      expect(await store.readRevision(ann, 2)).toBeUndefined();
    });

    it.each([1, 3])('keeps the newest %i revisions', async (revisions) => {
      const store = await empty({ revisions });
      await put(store, bob, 'kept');
      for (let count = 0; count < 5; count++) await increment(store, [ann]);
      expect((await store.history(ann)).map(({ revision }) => revision)).toEqual([5, 4, 3].slice(0, revisions));
      expect(await store.readRevision(ann, 2)).toBeUndefined();
      expect([await textAt(store, ann), await textAt(store, bob)]).toEqual(['5', 'kept']);
    });
  });

  describe('writes', () => {
    it('loses none of many to one collection', async () => {
      const store = await empty();
      await Promise.all(times(40, () => increment(store, [ann])));
      expect(await textAt(store, ann)).toBe('40');
    });

    it('passes on what decide throws, and stores the writes that came with it', async () => {
      const store = await empty();
      const refusal = new Error('refused');
      const refuse = (address) => store.write([address], () => Promise.reject(refusal)).catch((error) => error);
      const results = await Promise.all(
        times(20, (n) => (n % 2 ? refuse(at(`u${n}`)) : put(store, at(`u${n}`), `${n}`))),
      );
      expect(results).toEqual(times(20, (n) => (n % 2 ? refusal : `1-${hashOf(Buffer.from(`${n}`))}`)));
      expect(await store.lastSequence()).toBe(10);
    });

    it('records nothing for a write without updates', async () => {
      const store = await empty();
      expect([await store.write([ann], async () => []), await commit(store, [])]).toEqual([[], []]);
      expect(await store.lastSequence()).toBe(0);
    });

    it('reads, and writes elsewhere, while a collection is held', async () => {
      const store = await empty();
      await put(store, ann, 'old');
      const held = await hold(store, [ann]);
      await put(store, bob, 'b');
      expect(await textAt(store, ann)).toBe('old');
      await held.finish([update(ann, 'new')]);
      expect(await textAt(store, ann)).toBe('new');
    });

    it('shows a batch of 10,000 collections all at once', async () => {
      const store = await empty();
      const seen = new Set();
      let writing = true;
      const written = commit(
        store,
        times(10_000, (n) => update(at(`u${n}`), `${n}`)),
      ).finally(() => (writing = false));
      while (writing) {
        seen.add(await store.lastSequence());
        await new Promise(setImmediate);
      }
      expect(await written).toHaveLength(10_000);
      expect([...seen.add(await store.lastSequence())]).toEqual([0, 10_000]);
      expect(await textAt(store, at('u9999'))).toBe('9999');
      expect(xuis(await store.changesAfter(0, 10_000))).toEqual(times(10_000, (n) => `u${n}`));
    });

    it('finishes a write under way before it closes', async () => {
      const store = await empty();
      const held = await hold(store, [ann]);
      const closed = store.close();
      expect(await held.finish([update(ann, 'a')])).toEqual([expect.stringMatching(/^1-/)]);
      await closed;
    });
  });

  describe('search', () => {
    it('finds any part of a field, whatever its case, and takes % and _ as they are', async () => {
      const store = await empty();
      await put(store, ann, 'a', { displayName: 'Åsa ÖBERG', groups: [{ uri: 'sip:fire@x', name: '100%' }] });
      await put(store, bob, 'b', { organisation: 'Fire Service' });
      const found = async (search) => xuis(await store.search({ ...search, limit: 9 }));
      expect(await found({ name: 'åsa öb' })).toEqual(['ann']);
      expect(await found({ text: 'FIRE' })).toEqual(['ann', 'bob']);
      expect(await found({ group: 'fire' })).toEqual(['ann']);
      expect(await found({ organisation: 'fire', user: 'o' })).toEqual(['bob']);
      expect(await found({ text: '%' })).toEqual(['ann']);
      expect(await found({ text: '_' })).toEqual([]);
      expect(await found({ auid: 'other' })).toEqual([]);
    });

    it('pages in the order of bytes', async () => {
      const store = await empty();
      const ordered = ['', 'B', 'Z', '_a', 'a', 'a-c', 'ab', 'é'].flatMap((xui) => [at(xui, 'N'), at(xui, 'm')]);
      await commit(
        store,
        ordered.toReversed().map((address) => update(address, 'x')),
      );
      const found = [];
      for (let page; (page = await store.search({ after: found.at(-1), limit: 3 })).length > 0;) {
        found.push(...page.map(({ address }) => address));
      }
      expect(found).toEqual(ordered);
    });

    it('finds a deleted document as it last was, and only when asked to', async () => {
      const store = await empty();
      await put(store, ann, 'four', { displayName: 'Ann' });
      await put(store, ann);
      expect(await store.search({ limit: 9 })).toEqual([]);
      expect(await store.search({ name: 'ann', deleted: true, limit: 9 })).toMatchObject([
        { address: ann, etag: '', size: 4, summary: { displayName: 'Ann' } },
      ]);
    });
  });

  describe('the feed', () => {
    it('numbers the changes from 1, each with the tag before it', async () => {
      const store = await empty();
      const [first, second] = [await put(store, ann, 'a'), await put(store, ann, 'b'), await put(store, ann)];
      expect(await store.changesAfter(0, 9)).toMatchObject([
        { sequence: 1, address: ann, revision: 1, etag: first, previousEtag: undefined },
        { sequence: 2, revision: 2, etag: second, previousEtag: first },
        { sequence: 3, revision: 3, etag: undefined, previousEtag: second },
      ]);
      expect(await store.changesAfter(1, 1)).toMatchObject([{ sequence: 2 }]);
      expect(await store.changesAfter(999_999_999_999_999, 1)).toEqual([]);
    });

    it('is pruned to the newest changes', async () => {
      const store = await empty({ changes: 3 });
      await commit(
        store,
        times(5, (n) => update(at(`u${n}`), 'x')),
      );
      await put(store, ann, 'a');
      expect((await store.changesAfter(0, 9)).map(({ sequence }) => sequence)).toEqual([4, 5, 6]);
    });

    it('wakes those who still watch', async () => {
      const store = await empty();
      const [stays, leaves] = [vi.fn(() => store.lastSequence().catch(() => {})), vi.fn()];
      store.watch(stays);
      store.watch(leaves)();
      await put(store, ann, 'a');
      await vi.waitFor(() => expect(stays).toHaveResolvedWith(1), 10_000);
      expect(leaves).not.toHaveBeenCalled();
    });
  });

  it('grants a key to one claimant, until it expires', async () => {
    const store = await empty();
    const granted = await Promise.all(times(6, (n) => store.claim(`k${n % 3}`, Date.now() + 60_000)));
    expect(granted).toEqual([true, true, true, false, false, false]);
    expect([await store.claim('old', Date.now() - 1), await store.claim('old', Date.now() - 1)]).toEqual([true, true]);
    expect(await store.secret()).toHaveLength(32);
  });

  describe('a backup', () => {
    it('is an SQLite store with the documents, their history and the feed', async () => {
      const [store, file] = [await empty(), scratchPath('backup.db')];
      await commit(
        store,
        times(700, (n) => update(at(`u${n}`), `${n}`, { displayName: `User ${n}` })),
      );
      await put(store, at('u1'));
      await store.backup(file);
      const contents = async (from) => [
        await from.search({ name: 'user', limit: 1000 }),
        await from.search({ deleted: true, limit: 9 }),
        await from.changesAfter(0, 1000),
        await from.history(at('u1')),
        await from.readRevision(at('u1'), 1),
        await from.read(at('u699')),
      ];
      const copy = await open(file);
      expect(await contents(copy)).toEqual(await contents(store));
      expect(await put(copy, at('u1'), 'back')).toMatch(/^3-/);
      expect(await copy.lastSequence()).toBe(702);
    });

    it('shows one moment while writes go on', async () => {
      const [store, file] = [await empty(), scratchPath('backup.db')];
      await commit(
        store,
        times(500, (n) => update(at(`b${n}`), randomBytes(8000))),
      );
      const pair = [at('a'), at('z')];
      await increment(store, pair);
      let copying = true;
      const copied = store.backup(file).finally(() => (copying = false));
      while (copying) await Promise.all([increment(store, pair), new Promise(setImmediate)]);
      await copied;
      const copy = await open(file);
      const count = await textAt(copy, pair[0]);
      expect(await textAt(copy, pair[1])).toBe(count);
      expect(await copy.lastSequence()).toBe(500 + 2 * count);
      expect((await copy.list(pair[1]))[0].etag).toMatch(new RegExp(`^${count}-`));
    });

    it('says why it cannot be written', async () => {
      const store = await empty();
      await expect(store.backup(`${scratchPath('absent')}/backup.db`)).rejects.toThrow('backup could not be written');
    });
  });
});
