import { existsSync, readFileSync } from 'node:fs';
import { Command } from 'commander';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { addCopyStore } from '../../src/cli/copy-store.js';
import { copy } from '../../src/store/copy/copy-store.js';
import { withSqlite } from '../../src/store/copy/sqlite-end.js';
import { cli } from '../support/cli.js';
import { sql, usePostgres } from '../support/postgres.js';
import { FIXTURES, profile } from '../support/profiles.js';
import { scratchFile, scratchPath } from '../support/scratch.js';
import { at, commit, open, put, times, update } from '../support/stores.js';

const postgres = usePostgres();
const ann = at('sip:ann@example.org');
const { xml } = profile('mcptt-rel16');

async function filled(location) {
  const store = await open(location, { revisions: 3 });
  for (let n = 0; n < 5; n++) await put(store, ann, `${xml}<!--é${n}-->`, { organisation: 'Fire' });
  await commit(
    store,
    times(250, (n) => ({ ...update(at(`user${n}`), 'a'), changeset: { key: 'k', message: 'Why' } })),
  );
  await put(store, at('user1'), undefined);
  await store.close();
  return location;
}

async function contentOf(location) {
  const store = await open(location);
  const content = await Promise.all([
    store.history(ann),
    ...times(5, (n) => store.readRevision(ann, n + 1)),
    store.search({ limit: 999 }),
    store.search({ deleted: true, limit: 999 }),
    store.labelled('organisation:Fire'),
    store.changesAfter(0, 999),
    store.lastSequence(),
    store.sql.scan('SELECT * FROM changesets'),
  ]);
  await store.close();
  return content;
}

describe('mc-xdms copy-store', () => {
  it('moves tags, history, feed and changesets to PostgreSQL and back', async () => {
    const [first, url, back] = [
      await filled(scratchPath('first.db')),
      await postgres.newStore(),
      scratchPath('back.db'),
    ];
    expect(await cli(['copy-store', first, url])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('251 documents'),
    });
    expect(await cli(['copy-store', url, back])).toMatchObject({ status: 0 });
    const content = await contentOf(first);
    expect(await contentOf(url)).toEqual(content);
    expect(await contentOf(back)).toEqual(content);

    const moved = await open(url);
    expect(await put(moved, ann, 'next')).toMatch(/^6-/);
    expect(await moved.changesAfter(256, 9)).toMatchObject([{ sequence: 257, address: ann }]);
  });

  it('leaves a source of format 1 as it is', async () => {
    const bytes = readFileSync(`${FIXTURES}/stores/sqlite-1.db`);
    const [file, url] = [scratchFile('old.db', bytes), await postgres.newStore()];
    await sql(url, readFileSync(`${FIXTURES}/stores/postgres-1.sql`, 'utf8'));
    for (const source of [file, url]) {
      const target = scratchPath('new.db');
      expect(await cli(['copy-store', source, target])).toMatchObject({ status: 0 });
      expect(await (await open(target)).labelled('group:sip:fire-north@example.org')).toHaveLength(1);
    }
    expect(readFileSync(file).subarray(100).equals(bytes.subarray(100))).toBe(true);
    expect(await sql(url, 'SELECT version FROM xdms_store')).toEqual([{ version: 1 }]);
  });

  it('refuses a target that is not empty, and a source that is missing', async () => {
    const [source, target] = [await filled(scratchPath('a.db')), await filled(scratchPath('b.db'))];
    expect(await cli(['copy-store', source, target])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('not empty'),
    });
    const [missing, fresh] = [scratchPath('missing.db'), scratchPath('new.db')];
    expect(await cli(['copy-store', missing, fresh])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('there is no'),
    });
    expect([existsSync(missing), existsSync(fresh)]).toEqual([false, false]);
  });

  it.for([() => scratchPath('used.db'), () => postgres.newStore()])(
    'refuses a store in use, which goes on working',
    async (make) => {
      const location = await make();
      const store = await open(location);
      expect(await cli(['copy-store', location, scratchPath('new.db')])).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('in use'),
      });
      expect(await put(store, ann, 'a')).toMatch(/^1-/);
    },
  );

  it('shows a terminal how far it is, and clears that line for the result', async () => {
    const from = await filled(scratchPath('from.db'));
    let screen = '';
    const terminal = { isTTY: true, columns: 80, write: (text) => (screen += text) };
    const spies = ['stdout', 'stderr'].map((name) => vi.spyOn(process, name, 'get').mockReturnValue(terminal));
    onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));
    const program = new Command();
    addCopyStore(program);
    await program.parseAsync(['copy-store', from, scratchPath('to.db')], { from: 'user' });
    const lines = screen.split('\r\x1b[K');
    expect(lines.filter((line) => line.includes('documents: 251 of'))).toEqual([
      'Copying documents: 251 of 251…',
      'Verifying documents: 251 of 251…',
    ]);
    expect(lines.at(-1)).toMatch(/^Copied and verified 251 documents/);
  });

  it('stores nothing if one byte arrives changed', async () => {
    const [from, to] = [await filled(scratchPath('a.db')), scratchPath('b.db')];
    const spoilt = (row) => (row.body?.length === 1 && row.xui === 'user7' ? { ...row, body: Buffer.from('b') } : row);
    const copying = withSqlite(from, 'source', (source) =>
      withSqlite(to, 'target', (target) =>
        copy(source, { ...target, add: (table, rows) => target.add(table, rows.map(spoilt)) }, () => {}),
      ),
    );
    await expect(copying).rejects.toThrow(/copy of revisions differs.*Nothing was copied/);
    expect(await (await open(to)).lastSequence()).toBe(0);
  });
});
