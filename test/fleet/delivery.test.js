import pino from 'pino';
import { expect, it } from 'vitest';
import { identified, NO_ROLES } from '../../src/access/caller.js';
import { createRecorder } from '../../src/documents/delivery/recorder.js';
import { createSeen } from '../../src/documents/delivery/seen.js';
import { deliveryPage } from '../../src/http/api/fleet/shapes.js';
import { StoreUnavailable } from '../../src/runtime/errors.js';
import { storeReceipts } from '../../src/store/fleet/receipts.js';
import { node } from '../support/client.js';
import { serve } from '../support/server.js';
import { at, open } from '../support/stores.js';
import { fleetOf, member, newOrganisation, onBothStores } from './scene.js';

const disable = { kind: 'status', enabled: false };
const PATIENCE = { timeout: 10_000 };

onBothStores((admin) => {
  const statesOf = async (changeset) =>
    Object.fromEntries((await admin.all('delivery', { changeset })).items.map(({ user, state }) => [user, state]));

  it("counts only the owner's GET of the whole, current document, on any node", async () => {
    const organisation = newOrganisation();
    const all = Array.from({ length: 5 }, () => member(organisation));
    const [early, partial, watched, whole, revalidating] = all;
    await admin.store(all);
    await admin.as(early.user).get(early.path);
    const { changeset } = (await admin.change({ organisation }, disable)).result;
    const other = admin.settings.store.includes('://') ? fleetOf(await serve(admin.settings)) : admin;

    await other.as(partial.user).get(node(partial.path, '*/Status'));
    await other.as(partial.user).send('HEAD', partial.path);
    await other.get(watched.path);
    await other.as(whole.user).get(whole.path);
    const { etag } = await other.get(revalidating.path);
    expect((await other.as(revalidating.user).get(revalidating.path, { 'if-none-match': etag })).status).toBe(304);

    await expect.poll(async () => (await statesOf(changeset))[revalidating.user], PATIENCE).toBe('fetched');
    const page = deliveryPage.parse(await admin.read('delivery', { changeset, state: 'pending' }));
    expect(page).toMatchObject({ total: 3, counts: { fetched: 2, notified: 0, pending: 3 } });
    expect(page.items.map(({ user }) => user).sort()).toEqual([early.user, partial.user, watched.user].sort());
    const deliveryOf = async ({ path }) => (await admin.read('delivery', { document: path })).items[0];
    await expect
      .poll(() => deliveryOf(early), PATIENCE)
      .toMatchObject({ fetched: null, lastFetch: expect.any(String) });
    expect(await deliveryOf(whole)).toMatchObject({ state: 'fetched', name: 'Alice', fetched: expect.any(String) });

    await admin.undo(changeset);
    expect((await statesOf(changeset))[whole.user]).toBe('pending');
  });

  it('keeps the newest revision and its first time, and renews the last fetch once an hour', async () => {
    const { sql } = await open(admin.settings.store.includes('://') ? admin.settings.store : ':memory:');
    const address = at('sip:radio@example.org');
    const after = async (kind, revision, time) => {
      await storeReceipts(sql, [{ kind, address, revision, time }]);
      return (await sql.query('SELECT * FROM delivery WHERE xui = ?', [address.xui]))[0];
    };
    const first = await after('fetched', 2, 1000);
    expect(first).toMatchObject({ fetched_revision: 2, fetched: 1000, last_fetch: 1000, notified: null });
    expect(await after('fetched', 2, 3_599_999)).toEqual(first);
    expect(await after('fetched', 1, 2000)).toEqual(first);
    expect(await after('fetched', 2, 3_600_000)).toEqual({ ...first, last_fetch: 3_600_000 });
    await after('notified', 3, 3_700_000);
    expect(await after('notified', 3, 9_000_000)).toMatchObject({
      notified_revision: 3,
      notified: 3_700_000,
      fetched: 1000,
    });
    expect(await after('fetched', 3, 3_800_000)).toMatchObject({ fetched_revision: 3, fetched: 3_800_000 });
  });
});

it('asks the store nothing about a repeat, and keeps a receipt through an outage', async () => {
  const { sql } = await open(':memory:');
  let calls = 0;
  const transact = (statements) =>
    ++calls === 1 ? Promise.reject(new StoreUnavailable('down')) : sql.transact(statements);
  const recorder = createRecorder({ ...sql, transact }, pino({ level: 'silent' }), () => true);
  const address = at('sip:radio@example.org');
  const notify = () => recorder.notified(identified(address.xui, NO_ROLES), address, '7-abc');
  notify();
  await expect
    .poll(() => sql.query('SELECT notified_revision FROM delivery'), PATIENCE)
    .toEqual([{ notified_revision: 7 }]);
  notify();
  await recorder.close();
  expect(calls).toBe(2);
});

it('takes none of a large fleet for another, and remembers nearly all', () => {
  const seen = createSeen();
  const repeats = (period) =>
    Array.from({ length: 100_000 }, (_, n) => seen(period, `sip:user${n}@example.org`, 'index', '1-abc')).filter(
      Boolean,
    );
  expect(repeats(1)).toHaveLength(0);
  expect(repeats(1).length).toBeGreaterThan(90_000);
  expect(repeats(2)).toHaveLength(0);
});
