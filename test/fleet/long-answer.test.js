import { once } from 'node:events';
import { request } from 'node:http';
import { createInterface } from 'node:readline';
import { expect, it } from 'vitest';
import { bearer } from '../support/client.js';
import { usePostgres } from '../support/postgres.js';
import { serve } from '../support/server.js';
import { hold, open, update } from '../support/stores.js';
import { ADMIN_TOKEN } from '../support/tokens.js';
import { authSettings, edited, fleetOf, member } from './scene.js';

const postgres = usePostgres();

/** A change of one profile that has been planned, and now waits for another node's write to that profile. */
async function heldUpChange() {
  const store = await postgres.newStore();
  const xdms = await serve({ store, auth: authSettings() });
  const [admin, one] = [fleetOf(xdms), member('North')];
  await admin.store([one]);
  const address = { auid: 'org.3gpp.mcptt.user-profile', xui: one.user, name: 'mcptt-user-profile-1.xml' };
  const otherNode = await open(store);
  const [{ summary }] = await otherNode.list(address);
  const held = await hold(otherNode, [address]);

  const headers = { ...bearer(ADMIN_TOKEN), 'content-type': 'application/json' };
  const outgoing = request(`${xdms.url}/api/v1/fleet/change`, { method: 'POST', headers });
  outgoing.end(JSON.stringify({ selection: { all: true }, edits: [{ kind: 'status', enabled: false }] }));
  const [response] = await once(outgoing, 'response');
  const reader = createInterface({ input: response.on('error', () => {}) }).on('error', () => {});
  const lines = reader[Symbol.asyncIterator]();
  const next = async () => JSON.parse((await lines.next()).value);
  while ((await next()).progress.step !== 'checking');
  const release = (xml) => held.finish(xml ? [update(address, xml, summary)] : []);
  return { admin, one, outgoing, next, release };
}

it('tells its progress while it waits, and builds on the edit that got in before it', async () => {
  const { admin, one, next, release } = await heldUpChange();
  const renamed = edited(one, '>Alice<', '>Alicia<');
  await release(renamed.xml);
  let line;
  while ((line = await next()).progress);
  expect(line.result.changed).toEqual([one.path]);
  expect(await admin.text(one)).toBe(edited(renamed, '<Status>true', '<Status>false').xml);
});

it('stores nothing for a client that has gone before the commit', async () => {
  const { admin, one, outgoing, release } = await heldUpChange();
  outgoing.destroy();
  await admin.read('changesets');
  await release();
  // It queues behind the change, for the same profile.
  await admin.batch([{ document: one.path, xml: one.xml }], { dryRun: true });
  expect(await admin.text(one)).toBe(one.xml);
});
