import { readFileSync, statSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { connect } from '../../../src/store/sqlite/connection.js';
import { cli, serveProcess } from '../../support/cli.js';
import { scratchFile, scratchPath } from '../../support/scratch.js';
import { at, open, put, textAt } from '../../support/stores.js';

async function closedStore() {
  const path = scratchPath('xdms.db');
  const store = await open(path);
  await put(store, at('ann'), 'a');
  await store.close();
  return path;
}

async function expectRefused(path, cause) {
  const before = readFileSync(path);
  await expect(open(path)).rejects.toMatchObject({ name: 'SettingsError', message: expect.stringMatching(cause) });
  expect(readFileSync(path).equals(before)).toBe(true);
}

describe('an SQLite store', () => {
  it('waits for the disk also when it is opened again', async () => {
    const database = connect(await closedStore());
    const settings = ['journal_mode', 'synchronous'].map((name) => database.pragma(name, { simple: true }));
    database.close();
    expect(settings).toEqual(['wal', 2]);
  });

  it('is refused and left untouched if it is newer', async () => {
    const path = await closedStore();
    new Sqlite(path).exec('PRAGMA user_version = 99').close();
    await expectRefused(path, /format version 99, which is newer.*Upgrade/);
  });

  it("is refused and left untouched if it is another program's", async () => {
    const path = scratchPath('other.db');
    new Sqlite(path).exec('CREATE TABLE notes (text)').close();
    await expectRefused(path, /another program's database/);
  });

  it('is refused and left untouched if it is no database', async () => {
    await expectRefused(scratchFile('notes.txt', 'Some notes.\n'.repeat(50)), /not a database/);
  });

  it('is refused and left untouched if it is cut short', async () => {
    const path = await closedStore();
    truncateSync(path, statSync(path).size / 2);
    await expectRefused(path, /malformed/);
  });

  it('is refused and left untouched if its list of tables is overwritten', async () => {
    const path = await closedStore();
    writeFileSync(path, readFileSync(path).fill(0xff, 100, 4096));
    await expectRefused(path, /malformed/);
  });

  it('is refused while it is in use, also under another name, and goes on working', async () => {
    const [path, link] = [await closedStore(), scratchPath('link.db')];
    const store = await open(path);
    symlinkSync(path, link);
    for (const name of [path, link]) {
      const second = await cli(['serve', '--port', '0', '--store', name]);
      expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining('in use by another server') });
    }
    await put(store, at('ann'), 'b');
    expect(await textAt(store, at('ann'))).toBe('b');
  });

  it('is free again once its server is killed', async () => {
    const path = await closedStore();
    const server = await serveProcess(['--store', path]);
    await expectRefused(path, /in use/);
    await server.stop('SIGKILL');
    expect(await textAt(await open(path), at('ann'))).toBe('a');
  });

  it('is not made from a mistyped URL', async () => {
    await expect(open('postgress://xdms:secret@127.0.0.1/xdms')).rejects.toThrow(/^store: a URL has to begin with/);
  });
});
