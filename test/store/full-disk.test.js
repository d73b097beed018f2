import { randomBytes } from 'node:crypto';
import { mkdirSync, chownSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { sql, usePostgres } from '../support/postgres.js';
import { serve, TEST_USAGE } from '../support/server.js';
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

describe.each(Object.keys(STORES))('%s on a full disk', (kind) => {
  it('refuses writes with 507, goes on reading, and writes again once there is room', async ({ skip }) => {
    const disk = smallDisk() ?? skip('mounting a small file system needs root');
    const settings = { store: await STORES[kind](disk.folder), usages: [TEST_USAGE], logLevel: 'silent' };
    const xdms = await serve(settings);
    const stored = new Map();
    let path, xml, answer;
    do {
      path = `test/users/u${stored.size}/index`;
      xml = `<list xmlns="urn:test">${randomBytes(50_000).toString('base64')}</list>`;
      answer = await xdms.put(path, xml);
    } while (answer.status === 201 && stored.set(path, xml));
    const expectWhole = async (server) => {
      for (const [path, xml] of stored) expect((await server.get(path)).text).toBe(xml);
    };

    expect(answer).toMatchObject({ status: 507, text: expect.stringContaining('disk of the store is full') });
    expect(stored.size).toBeGreaterThan(5);
    expect(await xdms.get(path)).toHaveStatus(404);
    expect(await xdms.raw('GET', '/readyz')).toHaveStatus(200);
    await expectWhole(xdms);

    disk.free();
    expect(await xdms.put(path, xml)).toHaveStatus(201);
    stored.set(path, xml);
    await xdms.close();
    await expectWhole(await serve(settings));
  });
});
