import { expect, it, onTestFinished } from 'vitest';
import { resourceList, subscriber } from '../sip/subscriber.js';
import { openChanges } from '../support/events.js';
import { startStandby } from '../support/postgres-cluster.js';
import { sql, usePostgres } from '../support/postgres.js';
import { profile } from '../support/profiles.js';
import { relayTo } from '../support/relay.js';
import { scratchPath } from '../support/scratch.js';
import { serve } from '../support/server.js';
import { times } from '../support/stores.js';

const postgres = usePostgres({ own: true });
const LONG = { timeout: 20_000 };

/** A node with a profile, and a standby that has stopped following after the profile's first revision. */
async function scene(settings) {
  const store = await postgres.newStore();
  const relay = await relayTo(store);
  const xdms = await serve({ store: relay.url, logLevel: 'silent', ...settings });
  const { path, xml } = profile('mcptt-rel19');
  const first = await xdms.put(path, xml);
  const standby = await startStandby(postgres);
  onTestFinished(standby.remove);
  await sql(standby.url, "ALTER SYSTEM SET primary_conninfo = ''");
  await standby.stop();
  await standby.start();
  const onStandby = Object.assign(new URL(store), { port: standby.port }).href;
  return { xdms, relay, standby, onStandby, path, xml, first };
}

const statusOf = async (answer) => (await answer).status;

it('serves nothing from a standby, and is not ready until that is promoted', async () => {
  const { xdms, relay, standby, onStandby, path, xml } = await scene();
  expect(await xdms.put(path, `${xml}<!--2-->`)).toHaveStatus(200);
  relay.moveTo(standby.url);
  relay.cut();
  for (const answer of await Promise.all([...times(10, () => xdms.get(path)), xdms.raw('GET', '/readyz')]))
    expect(answer).toHaveStatus(503);
  await expect.poll(async () => (await xdms.get(path)).text, LONG).toContain('is a standby');
  await expect(serve({ store: onStandby, logLevel: 'silent' })).rejects.toThrow('Name the primary');

  await standby.promote();
  await expect.poll(() => statusOf(xdms.raw('GET', '/readyz')), LONG).toBe(200);
  expect((await xdms.get(path)).text).toBe(xml);
});

it('leaves the old primary as soon as one connection has reached the new one', async () => {
  const { xdms, relay, standby, path, xml } = await scene();
  await xdms.put(path, `${xml}<!--2-->`);
  await standby.promote();
  relay.moveTo(standby.url);
  // More at once than the node has connections.
  await Promise.all(times(20, () => [xdms.get(path), xdms.api('documents'), xdms.delete(`${path}x`)]).flat());
  for (const answer of await Promise.all(times(20, () => xdms.get(path)))) expect(answer.text).toBe(xml);
});

it('has streams, subscribers, caches and the outage copy follow a failover back in time', async () => {
  const { xdms, relay, standby, onStandby, path, xml, first } = await scene({
    sipPort: 0,
    sip: { notifyIntervalSeconds: 0 },
    outageReads: { seconds: 600, file: scratchPath('copy.db') },
  });
  const radio = await subscriber(xdms);
  await radio.follow(resourceList(path));
  const stream = await openChanges(xdms);
  const { id: shared } = await stream.next();
  const lostProfile = profile('mcptt-rel19');
  const lost = await xdms.put(path, `${xml}<!--lost-->`);
  await xdms.put(lostProfile.path, lostProfile.xml);
  await stream.next();
  const { id: stale } = await stream.next();
  expect((await radio.notification()).documents).toMatchObject([{ 'new-etag': JSON.parse(lost.etag) }]);
  expect((await xdms.get(path)).etag).toBe(lost.etag);

  // The other past ends at the same number, and has the same revision of the profile.
  await standby.promote();
  const other = await serve({ store: onStandby, logLevel: 'silent' });
  const kept = await other.put(path, `${xml}<!--kept-->`);
  const keptProfile = profile('mcptt-rel19');
  await other.put(keptProfile.path, keptProfile.xml);
  relay.moveTo(standby.url);
  relay.cut();

  expect(await stream.next()).toBeUndefined();
  expect((await radio.notification()).documents).toMatchObject([{ 'new-etag': JSON.parse(kept.etag) }]);
  expect(await xdms.get(path, { 'if-none-match': lost.etag })).toMatchObject({ text: `${xml}<!--kept-->` });
  for (const server of [xdms, other])
    expect((await openChanges(server, { 'last-event-id': stale })).response.statusCode).toBe(410);
  const resumed = await openChanges(xdms, { 'last-event-id': shared });
  await resumed.next();
  expect((await resumed.next()).data).toMatchObject({
    etag: JSON.parse(kept.etag),
    previousEtag: JSON.parse(first.etag),
  });

  const movedAt = Date.now();
  const confirmedAt = async () =>
    Date.now() - 1000 * /^xdms_outage_copy_age_seconds (.*)/m.exec((await xdms.raw('GET', '/metrics')).text)[1];
  await expect.poll(confirmedAt, LONG).toBeGreaterThan(movedAt + 1000);
  relay.moveTo(undefined);
  relay.cut();
  expect(await xdms.get(path)).toMatchObject({ etag: kept.etag, headers: { age: expect.any(String) } });
  expect([await statusOf(xdms.get(lostProfile.path)), await statusOf(xdms.get(keptProfile.path))]).toEqual([404, 200]);
});
