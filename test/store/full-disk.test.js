import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chownSync, mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { serveProcess } from '../support/cli.js';
import { needs } from '../support/needs.js';
import { sql, usePostgres } from '../support/postgres.js';
import { changed, profile } from '../support/profiles.js';
import { scratchPath } from '../support/scratch.js';
import { serve } from '../support/server.js';
import { smallDisk } from '../support/small-disk.js';

const postgres = usePostgres({ own: true });

const STORES = {
  SQLite: (folder) => join(folder, 'xdms.db'),
  async PostgreSQL(folder) {
    const [tables, { uid, gid }] = [join(folder, 'tables'), statSync(folder)];
    mkdirSync(tables);
    chownSync(tables, uid, gid);
    await sql(postgres.url, `CREATE TABLESPACE small LOCATION '${tables}'`);
    return postgres.newStore('-c default_tablespace=small');
  },
};

/** Writes until `xdms` refuses, then has `free` make room, and opens the store again. */
async function expectToSurviveFilling(xdms, store, free) {
  const stored = new Map();
  let path, xml, answer;
  do {
    ({ path, xml } = profile('mcptt-rel19'));
    xml = changed(xml, '</ProfileName>', `</ProfileName><!--${randomBytes(50_000).toString('base64')}-->`);
    answer = await xdms.put(path, xml);
  } while (answer.status === 201 && stored.set(path, xml).size < 500);
  const expectWhole = async (server) => {
    for (const [path, xml] of stored) expect((await server.get(path)).text).toBe(xml);
  };

  expect(answer).toMatchObject({ status: 507, text: expect.stringContaining('disk of the store is full') });
  expect(stored.size).toBeGreaterThan(5);
  expect(await xdms.get(path)).toHaveStatus(404);
  expect(await xdms.raw('GET', '/readyz')).toHaveStatus(200);
  await expectWhole(xdms);

  free();
  expect(await xdms.put(path, xml)).toHaveStatus(201);
  stored.set(path, xml);
  await xdms.stop('SIGKILL');
  await expectWhole(await serve({ store }));
}

describe('a store refuses writes with 507, goes on reading, and writes again once there is room', () => {
  it.for(Object.keys(STORES))('%s on a full disk', async (kind) => {
    const disk = smallDisk();
    const store = await STORES[kind](disk.folder);
    await expectToSurviveFilling(await serveProcess(['--store', store]), store, disk.free);
  });

  it('SQLite at the limit on file size', async () => {
    const prlimit = needs('prlimit');
    const store = scratchPath('xdms.db');
    const xdms = await serveProcess(['--store', store]);
    const limit = (bytes) => execFileSync(prlimit, [`--pid=${xdms.pid}`, `--fsize=${bytes}:`]);
    limit(2 << 20);
    await expectToSurviveFilling(xdms, store, () => limit('unlimited'));
  });
});
