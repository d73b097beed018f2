import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { validate } from '../../src/index.js';
import { hashIn, hashOf } from '../../src/store/etag.js';
import { FORMAT_VERSION as POSTGRES_VERSION } from '../../src/store/postgres/format.js';
import { FORMAT_VERSION as SQLITE_VERSION } from '../../src/store/sqlite/format.js';
import { sql, usePostgres } from '../support/postgres.js';
import { FIXTURES } from '../support/profiles.js';
import { scratchFile } from '../support/scratch.js';
import { at, open, put, textAt, times } from '../support/stores.js';

const postgres = usePostgres();

const carol = at('sip:carol@example.org', 'day-shift', 'org.3gpp.mcptt.user-profile');
const [list, gone] = [at(''), at('sip:bob@example.org', 'gone')];

async function restored(name) {
  const content = readFileSync(`${FIXTURES}/stores/${name}`);
  if (name.endsWith('.db')) return scratchFile(name, content);
  const url = await postgres.newStore();
  await sql(url, content.toString());
  return url;
}

// So a new format version fails here until it has a fixture.
describe.each([
  ...times(SQLITE_VERSION, (index) => `sqlite-${index + 1}.db`),
  ...times(POSTGRES_VERSION, (index) => `postgres-${index + 1}.sql`),
])('%s', (name) => {
  it('opens with its documents, history, search and feed, and takes further writes', async () => {
    const store = await open(await restored(name));
    const changes = await store.changesAfter(0, 9);
    expect(changes.slice(0, 5)).toMatchObject([
      { sequence: 1, address: carol, etag: '1-531de042b38ade240a06bb1cfff69a49', author: 'open', action: 'create' },
      { sequence: 2, address: list, revision: 1 },
      { sequence: 3, address: list, revision: 2, previousEtag: changes[1].etag, action: 'put list/item' },
      { sequence: 4, address: gone, revision: 1 },
      { sequence: 5, address: gone, revision: 2, etag: undefined, action: 'delete' },
    ]);
    for (const { address, revision, etag } of changes.filter((change) => change.etag)) {
      expect(hashOf((await store.readRevision(address, revision)).body)).toBe(hashIn(etag));
    }
    expect(validate((await store.read(carol)).body)).toMatchObject({ valid: true, edition: 'rel13-draft' });
    expect(await textAt(store, list)).toBe('<list xmlns="urn:test"><item>é</item></list>');
    expect(await store.search({ user: 'CAROL', limit: 9 })).toMatchObject([{ summary: { edition: 'rel13-draft' } }]);
    expect(await store.search({ deleted: true, limit: 9 })).toMatchObject([{ address: gone }]);
    expect(await store.labelled('group:sip:fire-north@example.org')).toMatchObject([{ address: carol }]);
    const changesets = await store.sql.scan('SELECT message FROM changesets');
    expect(changesets).toEqual(name.includes('-1.') ? [] : [{ message: 'A new engine' }]);

    expect(await put(store, gone, 'back')).toMatch(/^3-/);
    expect(await store.history(gone)).toHaveLength(3);
    expect(await store.lastSequence()).toBe(changes.length + 1);
  });
});
