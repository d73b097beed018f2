import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { scratchPath } from '../../support/scratch.js';
import { smallDisk } from '../../support/small-disk.js';
import { at, commit, open, put, textAt, times, update } from '../../support/stores.js';

const megabytes = (count) => times(count, (n) => update(at(`user${n}`), 'x'.repeat(1 << 20)));

describe("SQLite's log", () => {
  it('shrinks after a large transaction, with no further write', async () => {
    const path = scratchPath('xdms.db');
    await (
      await open(path)
    ).sql.transact([{ sql: "INSERT INTO rechecks (auid, rules) VALUES ('a', hex(zeroblob(24 << 20)))" }]);
    await vi.waitFor(() => expect(statSync(`${path}-wal`).size).toBe(0), 20_000);
  });

  it.for([3, 12])('gives the room back after a batch of %i MB that did not fit', async (size) => {
    const path = join(smallDisk().folder, 'xdms.db');
    const store = await open(path);
    await expect(commit(store, megabytes(size))).rejects.toMatchObject({ full: true });
    expect(statSync(path).size + statSync(`${path}-wal`).size).toBeLessThan(400_000);
    await put(store, at('ann'), 'a');
    expect([await textAt(store, at('ann')), await textAt(store, at('user0'))]).toEqual(['a', undefined]);
  });
});

it('names a full disk as the reason why a store does not open', async () => {
  const { folder } = smallDisk();
  const [old, fresh] = [join(folder, 'old.db'), join(folder, 'new.db')];
  await (await open(old)).close();
  expect(() => writeFileSync(join(folder, 'rest'), Buffer.alloc(4 << 20))).toThrow(/ENOSPC/);
  for (const path of [old, fresh])
    await expect(open(path)).rejects.toThrow(/^store: the disk of .* is full.*Free some space/);
});
