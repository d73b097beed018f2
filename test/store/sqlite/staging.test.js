import { statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { sequenceOf } from '../../../src/runtime/sequence.js';
import { copyPages } from '../../../src/store/sqlite/backup.js';
import { takeStore } from '../../../src/store/sqlite/connection.js';
import { prepareTransactions } from '../../../src/store/sqlite/transactions.js';
import { scratchPath } from '../../support/scratch.js';
import { at, commit, open, put, textAt, times, update } from '../../support/stores.js';

const ann = at('ann');
const batch = (text, summary) => times(1500, (n) => update(n === 0 ? ann : at(`user${n}`), text, summary));
const revisions = async ({ sql }) => (await sql.query('SELECT count(*) AS count FROM revisions'))[0].count;

/** Has `happen` called when the store takes the update at this place. */
const tripping = (updates, place, happen) =>
  sequenceOf(updates.length, (index) => (index === place && happen(), updates[index]));

const commitLazily = (store, updates) =>
  store.write(
    batch('').map(({ address }) => address),
    async () => updates,
  );

describe('a large write to SQLite', () => {
  it('lets a small one pass, and is not seen before it is whole, nor in a backup', async () => {
    const [path, backup] = [scratchPath('xdms.db'), scratchPath('backup.db')];
    const store = await open(path);
    await put(store, ann, 'old');
    let halfway;
    const updates = tripping(batch('new'), 450, () => {
      halfway ??= Promise.all([revisions(store), textAt(store, ann), store.history(ann), store.readRevision(ann, 2)]);
      void copyPages([path, backup]).then(() => (halfway.backedUp = true));
      halfway.small = put(store, at('bob'), 'small');
    });
    await commitLazily(store, updates);

    expect(await halfway).toMatchObject([401, 'old', [{ revision: 1 }], undefined]);
    await halfway.small;
    expect((await store.changesAfter(1, 2)).map(({ address }) => address.xui)).toEqual(['bob', 'ann']);
    expect(await textAt(store, ann)).toBe('new');
    await expect.poll(() => halfway.backedUp, { timeout: 20_000 }).toBe(true);
    expect(await revisions(await open(backup))).toBe(1);
  });

  it('leaves nothing behind if it fails halfway', async () => {
    const store = await open(scratchPath('xdms.db'));
    await put(store, ann, 'old');
    const updates = tripping(batch('new'), 900, () => expect.fail('the spool is gone'));
    await expect(commitLazily(store, updates)).rejects.toThrow('the spool is gone');
    expect([await revisions(store), await store.lastSequence(), await textAt(store, ann)]).toEqual([1, 1, 'old']);
  });

  it('puts off checkpoints from its publication until it tidies up', () => {
    const path = scratchPath('xdms.db');
    const { database, release } = takeStore(path);
    const transact = prepareTransactions(database, { revisions: 50, changes: 100, changesets: 100 });
    transact(['stage', [update(ann, 'large')], true]);
    const before = statSync(path).size;
    transact(['publish', 1, undefined]);
    // More than the log holds between two checkpoints.
    transact(['commit', [update(at('bob'), 'x'.repeat(40 << 20))], 0]);
    expect(statSync(path).size).toBe(before);
    transact(['tidy', true]);
    transact(['commit', [update(at('cy'), 'small')], 0]);
    expect(statSync(path).size).toBeGreaterThan(40 << 20);
    release();
  });

  it('has the next start clear away what a writer that died has left', async () => {
    const [path, retention] = [scratchPath('xdms.db'), { revisions: 50, changes: 100, changesets: 100 }];
    const { database, release } = takeStore(path);
    prepareTransactions(database, retention)(['stage', [update(ann, 'lost')], true]);
    // The temporary tables end with the writer's connection.
    database.exec('DROP TABLE staged; DROP TABLE staged_revisions; DROP TABLE staged_labels');
    const transact = prepareTransactions(database, retention);
    transact(['tidy', false]);
    transact(['stage', [update(at('bob'), 'kept')], true]);
    transact(['publish', 1, undefined]);
    while (!transact(['tidy', true]));
    release();
    expect(await revisions(await open(path))).toBe(1);
  });

  it('moves labels and prunes revisions as a small one does', async () => {
    const store = await open(scratchPath('xdms.db'), { revisions: 1 });
    await commit(store, batch('a', { organisation: 'Fire' }));
    await commit(store, batch('b', { organisation: 'Rail' }));
    expect(await store.sql.scan('SELECT label, count(*) AS count FROM labels GROUP BY label')).toEqual([
      { label: 'organisation:Rail', count: 1500 },
    ]);
    expect(await revisions(store)).toBe(1500);
  });
});
