import { copyFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, it } from 'vitest';
import { cli } from '../support/cli.js';
import { changed, profile } from '../support/profiles.js';
import { scratchFile, scratchPath } from '../support/scratch.js';
import { serve } from '../support/server.js';
import { posingAs } from '../support/stand-in.js';

const { path, xml } = profile('mcptt-rel16');

it('has a way back: the copy takes the place of the store, with its tags and history', async () => {
  const [store, file] = [scratchPath('xdms.db'), scratchPath('backups/monday.db')];
  const xdms = await serve({ store });
  await xdms.put(path, changed(xml, 'Day', 'Night'));
  const { etag } = await xdms.put(path, xml);
  expect(await cli(['backup', '--url', xdms.url, file])).toMatchObject({ status: 0, stderr: '' });
  expect(readdirSync(dirname(file))).toEqual(['monday.db']);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  await xdms.delete(path);
  await xdms.close();

  for (const suffix of ['', '-wal', '-shm']) rmSync(store + suffix, { force: true });
  copyFileSync(file, store);
  const restored = await serve({ store });
  expect(await restored.get(path)).toMatchObject({ text: xml, etag });
  expect(await restored.post('restore', { document: path, revision: 1 })).toHaveStatus(200);
});

it('does not overwrite the live store, or land beside a stray log', async () => {
  const store = scratchPath('xdms.db');
  const xdms = await serve({ store });
  const { ino } = statSync(store);
  for (const file of [store, scratchFile('old.db-wal', 'frames').replace(/-wal$/, '')])
    expect(await cli(['backup', '--url', xdms.url, file])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('overwrites nothing'),
    });
  expect(statSync(store).ino).toBe(ino);
});

it('leaves nothing of a broken download', async () => {
  const url = await posingAs(await serve(), (_, response) =>
    response.writeHead(200, { 'content-length': 4096 }).write('SQLite format 3\0', () => response.destroy()),
  );
  const file = scratchPath('backup.db');
  expect(await cli(['backup', '--url', url, file])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('broke off'),
  });
  expect(readdirSync(dirname(file))).toEqual([]);
});

it.each([
  ['ends early, with no sign of it', (bytes) => bytes.subarray(0, -8192), false, 'broke off'],
  ['is a page of a proxy', () => '<html>', false, 'broke off'],
  ['has been changed', (bytes) => bytes.fill(1, bytes.length - 1), true, 'SHA-256'],
])('refuses a download that %s', async (_, damage, hasDigest, cause) => {
  const xdms = await serve();
  const { bytes, headers } = await xdms.api('backup');
  const passed = hasDigest ? { 'repr-digest': headers['repr-digest'] } : {};
  const url = await posingAs(xdms, (_, response) => response.writeHead(200, passed).end(damage(bytes)));
  const file = scratchPath('backup.db');
  expect(await cli(['backup', '--url', url, file])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
  expect(readdirSync(dirname(file))).toEqual([]);
});
