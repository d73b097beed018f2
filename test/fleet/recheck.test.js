import { copyFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { usePostgres } from '../support/postgres.js';
import { FIXTURES } from '../support/profiles.js';
import { scratchPath } from '../support/scratch.js';
import { serve } from '../support/server.js';
import { authSettings, fleetOf, member, withStrayAffiliation } from './scene.js';

const postgres = usePostgres();

async function start(store, settings) {
  const xdms = await serve({ store, auth: authSettings(), ...settings });
  return { ...fleetOf(xdms), close: xdms.close };
}

async function countsOnceRechecked(admin) {
  await expect.poll(async () => (await admin.read('findings')).rechecking, { timeout: 20_000 }).toBe(false);
  return Object.fromEntries((await admin.read('findings')).items.map(({ id, documents }) => [id, documents]));
}

it('counts by new settings after a restart, over several pages, without a new revision', async () => {
  const store = scratchPath('xdms.db');
  const [strays, newer] = [
    Array.from({ length: 130 }, () => withStrayAffiliation(member('North'))),
    member('North', 'mcptt-rel19'),
  ];
  const before = await start(store, { ignoreFindings: ['unknown-implicit-group'] });
  await before.store([...strays, newer]);
  expect(await countsOnceRechecked(before)).toEqual({});
  const { etag } = await before.get(newer.path);
  await before.close();

  const after = await start(store, { editions: { mcptt: ['rel16'] } });
  expect(await countsOnceRechecked(after)).toMatchObject({ 'unknown-implicit-group': 130, invalid: 1 });
  expect((await after.get(newer.path)).etag).toBe(etag);
  const { result } = await after.change({ finding: 'invalid' }, { kind: 'status', enabled: false });
  expect(result.changed).toEqual([newer.path]);
});

it('rechecks what a node with the old rules stored during a rolling upgrade', async () => {
  const store = await postgres.newStore();
  const old = await start(store, { ignoreFindings: ['unknown-implicit-group'] });
  await old.store([withStrayAffiliation(member('North'))]);
  await countsOnceRechecked(old);
  const upgraded = await start(store);
  expect(await countsOnceRechecked(upgraded)).toEqual({ 'unknown-implicit-group': 1 });
  await old.store([withStrayAffiliation(member('North'))]);
  await old.close();
  expect(await countsOnceRechecked(upgraded)).toEqual({ 'unknown-implicit-group': 2 });
});

it('finds the emergency targets of profiles that release 0.1 stored', async () => {
  const store = scratchPath('xdms.db');
  copyFileSync(`${FIXTURES}/stores/sqlite-1.db`, store);
  const admin = await start(store);
  await countsOnceRechecked(admin);
  expect((await admin.read('profiles', { emergencyGroup: 'sip:command@example.org' })).total).toBeGreaterThan(0);
});
