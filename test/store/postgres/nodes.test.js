import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { follow } from '../../../src/documents/feed.js';
import { ABANDONED_MS } from '../../../src/store/postgres/session.js';
import { sql, usePostgres } from '../../support/postgres.js';
import { relayTo } from '../../support/relay.js';
import { at, hold, increment, open, put, textAt, times, update } from '../../support/stores.js';

const postgres = usePostgres();
const [ann, bob] = [at('ann'), at('bob')];

async function twoNodes() {
  const url = await postgres.newStore();
  return [await open(url), await open(url), url];
}

/** The changes that a follower has been given so far. `follow` throws at a gap. */
function following(store) {
  const [changes, ended] = [[], new AbortController()];
  const done = (async () => {
    for await (const page of follow(store, { sequence: 0 }, ended.signal)) changes.push(...page);
  })();
  onTestFinished(() => (ended.abort(), done));
  return changes;
}

describe('two stores on one database', () => {
  it('never serve from their cache what the other has changed', async () => {
    const [one, other] = await twoNodes();
    for (const text of ['a', 'b', undefined, 'a']) {
      await put(one, ann, text);
      expect(await Promise.all(times(8, () => textAt(other, ann)))).toEqual(times(8, () => text));
    }
  });

  it('do not serve from their cache a revision that a restore has taken back', async () => {
    const [one, other, url] = await twoNodes();
    await put(one, ann, 'kept');
    for (let n = 0; n < 3; n++) await textAt(other, ann);
    const tables = ['xdms_store', 'documents', 'revisions', 'changes'];
    await sql(url, tables.map((name) => `CREATE TABLE saved_${name} AS TABLE ${name}`).join(';'));
    await put(other, ann, 'undone');
    expect(await textAt(other, ann)).toBe('undone');
    await sql(url, tables.map((name) => `DELETE FROM ${name}; INSERT INTO ${name} TABLE saved_${name}`).join(';'));
    expect(await textAt(other, ann)).toBe('kept');
  });

  it('do not deadlock over batches in opposite orders, and lose no update', async () => {
    const [one, other] = await twoNodes();
    const addresses = times(1200, (n) => at(`u${n}`));
    await Promise.all([
      ...times(2, () => increment(one, addresses)),
      ...times(2, () => increment(other, addresses.toReversed())),
      ...addresses.map((address, n) => increment(n % 2 ? one : other, [address])),
    ]);
    expect(new Set(await Promise.all(addresses.map((address) => textAt(one, address))))).toEqual(new Set(['5']));
  });

  it('go on reading and writing while many writers wait for a batch of the other', async () => {
    const [one, other] = await twoNodes();
    const addresses = times(60, (n) => at(`u${n}`));
    const batch = await hold(one, addresses);
    const waiting = addresses.map((address) => increment(other, [address]));
    await put(other, bob, 'b');
    expect([await textAt(other, bob), await other.lastSequence()]).toEqual(['b', 1]);
    await batch.finish(addresses.map((address) => update(address, '10')));
    await Promise.all(waiting);
    for (const address of addresses) expect(await textAt(one, address)).toBe('11');
  });

  it('grant a key once between them', async () => {
    const stores = await twoNodes();
    const granted = await Promise.all(times(100, (n) => stores[n % 2].claim(`k${n >> 1}`, Date.now() + 60_000)));
    expect(granted.filter(Boolean)).toHaveLength(50);
  });

  it('sweep away keys that expired long ago', async () => {
    const [one, other, url] = await twoNodes();
    await one.claim('old', 1);
    await other.claim('new', Date.now() + 60_000);
    expect(await sql(url, 'SELECT key FROM claims')).toEqual([{ key: 'new' }]);
  });

  it('take the locks from a node that has vanished, and not from one that is slow', { timeout: 60_000 }, async () => {
    const [one, other, url] = await twoNodes();
    const relay = await relayTo(url);
    const slow = await hold(one, [bob]);
    const lost = await hold(await open(relay.url), [ann]);
    relay.silence();
    await Promise.all([put(other, ann, 'taken over'), sleep(ABANDONED_MS + 1000)]);
    await expect(lost.finish([update(ann, 'late')])).rejects.toThrow('nothing was changed');
    await slow.finish([update(bob, 'slow')]);
    expect([await textAt(other, ann), await textAt(other, bob)]).toEqual(['taken over', 'slow']);
  });
});

describe('the feed of two stores', () => {
  it('is in the order of commits, with no gap where one was rolled back', async () => {
    const [one, other, url] = await twoNodes();
    await sql(url, "ALTER TABLE changes ADD CHECK (xui <> 'refused')");
    const changes = following(other);
    const begunFirst = await hold(one, [ann]);
    await put(other, bob, 'b');
    await expect(put(one, at('refused'), 'x')).rejects.toThrow('nothing was changed');
    await begunFirst.finish([update(ann, 'a')]);
    await vi.waitFor(() => expect(changes).toHaveLength(2), 10_000);
    expect(changes).toMatchObject([
      { sequence: 1, address: bob },
      { sequence: 2, address: ann },
    ]);
  });

  it('skips nothing under many writers', async () => {
    const stores = await twoNodes();
    const changes = following(stores[0]);
    await Promise.all(times(400, (n) => increment(stores[n % 2], [at(`u${n % 25}`)])));
    await vi.waitFor(() => expect(changes).toHaveLength(400), 10_000);
    expect(changes.map(({ sequence }) => sequence)).toEqual(times(400, (n) => n + 1));
  });

  it('gives what was written while the listener was away', async () => {
    const [one, , url] = await twoNodes();
    const relay = await relayTo(url);
    const changes = following(await open(relay.url));
    await put(one, ann, 'a');
    await vi.waitFor(() => expect(changes).toHaveLength(1), 10_000);
    relay.silence();
    await put(one, bob, 'b');
    relay.mend();
    await vi.waitFor(() => expect(changes).toMatchObject([{ address: ann }, { address: bob }]), 20_000);
  });
});
