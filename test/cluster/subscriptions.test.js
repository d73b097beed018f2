import { describe, expect, it } from 'vitest';
import { endingsOf, heldBy } from '../sip/scene.js';
import { resourceList, subscriber } from '../sip/subscriber.js';
import { serveProcess } from '../support/cli.js';
import { sql, usePostgres } from '../support/postgres.js';
import { changed, profile } from '../support/profiles.js';
import { relayTo } from '../support/relay.js';
import { serve } from '../support/server.js';

const postgres = usePostgres();
const PATIENCE = { timeout: 15_000 };

const node = (store) => serve({ store, sipPort: 0, sip: { notifyIntervalSeconds: 0 } });
const contactOf = ({ sipPort }) => `<sip:127.0.0.1:${sipPort}>`;

/** A radio that follows a profile on `first`. */
async function following(first, writer = first) {
  const { path, xml } = profile('mcptt-rel19');
  let count = 0;
  const change = async (through = writer) =>
    (await through.put(path, changed(xml, '</ProfileName>', ` ${++count}</ProfileName>`))).etag.slice(1, -1);
  const tag = await change();
  const radio = await subscriber(first);
  return { radio, path, tag, change, first: await radio.follow(resourceList(path)) };
}

describe('a SIP subscriber on one node', () => {
  it('hears of writes on another, also of one made while its node was cut off', async () => {
    const store = await postgres.newStore();
    const relay = await relayTo(store);
    const writer = await serve({ store });
    const notifier = await serve({ store: relay.url, sipPort: 0, sip: { notifyIntervalSeconds: 0 } });
    const { path, xml } = profile('mcptt-rel19');
    const put = async (suffix) =>
      (await writer.put(path, changed(xml, '</ProfileName>', ` ${suffix}</ProfileName>`))).etag.slice(1, -1);

    const first = await put('first');
    const radio = await subscriber(notifier);
    expect((await radio.follow(resourceList(path))).documents).toMatchObject([{ 'new-etag': first }]);

    const second = await put('second');
    expect((await radio.notification()).documents).toMatchObject([{ 'previous-etag': first, 'new-etag': second }]);

    relay.silence();
    const third = await put('third');
    relay.mend();
    expect((await radio.notification()).documents).toMatchObject([{ 'previous-etag': second, 'new-etag': third }]);
  });
});

describe('another node', () => {
  it('answers a refresh, and from then on notifies alone, with a higher CSeq', async () => {
    const store = await postgres.newStore();
    const nodes = [await node(store), await node(store)];
    const { radio, path, change, ...rest } = await following(nodes[0]);
    let { tag, first: last } = rest;
    for (const holder of [nodes[1], nodes[0], nodes[1]]) {
      radio.turnTo(holder);
      const full = await radio.follow();
      expect(full.documents).toEqual([{ sel: path, 'new-etag': tag }]);
      expect(full.sequence).toBeGreaterThan(last.sequence);
      const told = { sel: path, 'previous-etag': tag, 'new-etag': (tag = await change()) };
      last = await radio.notification();
      expect([last.documents, last.header('contact'), await radio.news(50)]).toEqual([[told], contactOf(holder), []]);
    }
    await expect.poll(() => Promise.all(nodes.map(heldBy)), PATIENCE).toEqual([0, 1]);
    radio.turnTo(nodes[0]);
    expect(await radio.request({ 'Call-ID': 'another' })).toHaveStatus(481);
    expect((await radio.follow({ Expires: 0 })).state).toBe('terminated;reason=timeout');
    const rows =
      'SELECT id FROM subscriptions UNION ALL SELECT sel FROM subscription_tags UNION ALL SELECT notifier FROM subscription_moves';
    await expect.poll(() => sql(store, rows), PATIENCE).toEqual([]);
    expect(await Promise.all(nodes.map(endingsOf))).toEqual([{ unsubscribed: 1 }, {}]);
  });

  it('takes over from one that shuts down, and nobody has to subscribe again', async () => {
    const store = await postgres.newStore();
    const [leaving, staying] = [await node(store), await node(store)];
    const { radio, path, tag } = await following(leaving);
    await leaving.close();
    expect(await sql(store, 'SELECT deaths FROM notifiers ORDER BY 1')).toEqual([{ deaths: '0' }, { deaths: '1' }]);
    const notify = await radio.notification();
    expect(notify).toMatchObject({
      state: expect.stringMatching(/^active/),
      documents: [{ sel: path, 'new-etag': tag }],
    });
    expect(notify.header('contact')).toBe(contactOf(staying));
  });

  it('takes over from one that is frozen, which sends nothing when it wakes', async () => {
    const store = await postgres.newStore();
    const [frozen, successor] = await Promise.all([serveProcess(['--store', store, '--sip-port', '0']), node(store)]);
    const { radio, path, change } = await following({ sipPort: Number(/\d+$/.exec(frozen.line('SIP'))) }, successor);
    await change();
    const unanswered = await radio.notification(false);
    frozen.signal('SIGSTOP');
    const missed = await change();
    const full = await radio.notification();
    expect([full.documents, full.header('contact')]).toEqual([
      [{ sel: path, 'new-etag': missed }],
      contactOf(successor),
    ]);
    expect(full.sequence).toBeGreaterThan(unanswered.sequence);

    const contacts = [];
    radio.socket.on('message', (bytes) => contacts.push(/^Contact: (.*)$/m.exec(bytes)[1]));
    frozen.signal('SIGCONT');
    const tag = await change();
    expect((await radio.notification()).documents).toEqual([{ sel: path, 'previous-etag': missed, 'new-etag': tag }]);
    await expect.poll(() => heldBy(frozen), PATIENCE).toBe(0);
    expect([...new Set(contacts)]).toEqual([contactOf(successor)]);
    expect([await heldBy(successor), await endingsOf(frozen)]).toEqual([1, {}]);
  });
});

describe('a node keeps its subscriptions', () => {
  it('when it was taken for dead and nobody took them', async () => {
    const store = await postgres.newStore();
    const { radio, path, tag, change } = await following(await node(store));
    await sql(store, 'UPDATE notifiers SET retired = 1, deaths = deaths + 1');
    await expect.poll(() => sql(store, 'SELECT retired FROM notifiers'), PATIENCE).toEqual([{ retired: null }]);
    const next = await change();
    expect((await radio.notification()).documents).toEqual([{ sel: path, 'previous-etag': tag, 'new-etag': next }]);
  });

  it('and stores them again when the store has gone back to before them', async () => {
    const store = await postgres.newStore();
    const first = await node(store);
    const { radio, path, tag } = await following(first);
    await sql(store, 'TRUNCATE notifiers, subscriptions, subscription_tags');
    await expect
      .poll(() => sql(store, 'SELECT sel, version FROM subscription_tags'), PATIENCE)
      .toEqual([{ sel: path, version: tag }]);
    await first.close();
    await node(store);
    expect((await radio.notification()).documents).toEqual([{ sel: path, 'new-etag': tag }]);
  });
});
