import { expect, it } from 'vitest';
import { serveProcess } from '../../support/cli.js';
import { profile } from '../../support/profiles.js';
import { ADMIN_TOKEN } from '../../support/tokens.js';
import { scene } from '../scene.js';
import { resourceList, signed, subscriber } from '../subscriber.js';

it('sends the full state after each SUBSCRIBE, the last too', async () => {
  const { radio, asOwner, put, user, path, tag } = await scene({ sip: { notifyIntervalSeconds: 3600 } });
  const video = profile('mcvideo-rel14', user);
  const videoTag = await put(video.path, video.xml);
  await radio.follow(asOwner(path));
  expect((await radio.follow()).documents).toEqual([{ sel: path, 'new-etag': tag }]);
  const replaced = [{ sel: video.path, 'new-etag': videoTag }];
  expect((await radio.follow(resourceList(video.path))).documents).toEqual(replaced);
  await put(path, profile('mcptt-rel19', user).xml);
  expect(await radio.news()).toEqual([]);
  expect(await radio.follow({ Expires: 0 })).toMatchObject({ state: 'terminated;reason=timeout', documents: replaced });
  expect(await radio.request()).toHaveStatus(481);
});

it('answers a fetch with one NOTIFY', async () => {
  const { radio, asOwner, path, tag, held } = await scene();
  const notify = await radio.follow({ ...asOwner(path), Expires: 0 });
  expect(notify).toMatchObject({ state: 'terminated;reason=timeout', documents: [{ sel: path, 'new-etag': tag }] });
  await expect.poll(held).toBe(0);
});

it('sends the first change at once, and holds the next for the interval', async () => {
  const { radio, asOwner, rename, path } = await scene({ sip: { notifyIntervalSeconds: 3600 } });
  await radio.follow(asOwner(path));
  const first = await rename('1');
  expect((await radio.notification()).documents).toMatchObject([{ 'new-etag': first }]);
  const second = await rename('2');
  expect(await radio.news()).toEqual([]);
  expect((await radio.follow()).documents).toEqual([{ sel: path, 'new-etag': second }]);
});

it('has one NOTIFY in flight, and then sums up what happened meanwhile', async () => {
  const { radio, asOwner, admin, put, rename, user, collection, path, tag } = await scene();
  await radio.request(asOwner(collection));
  const first = await radio.notification(false);
  const [fleeting, added] = [2, 3].map((index) => profile('mcptt-rel16', user, index));
  await put(fleeting.path, fleeting.xml);
  const created = await put(added.path, added.xml);
  await admin.delete(fleeting.path);
  await rename('1');
  const last = await rename('2');
  expect(await radio.news()).toEqual([]);
  first.answer();
  expect((await radio.notification()).documents).toEqual([
    { sel: added.path, 'new-etag': created },
    { sel: path, 'previous-etag': tag, 'new-etag': last },
  ]);
});

it.each([0, 0.05])('keeps the chain of tags whole while edits race, at an interval of %d s', async (interval) => {
  const { radio, asOwner, admin, rename, path } = await scene({ sip: { notifyIntervalSeconds: interval } });
  const writer = async (name) => {
    for (let n = 0; n < 15; n++) await rename(name + n);
  };
  const written = Promise.all(['a', 'b', 'c'].map(writer));
  let [{ 'new-etag': told }] = (await radio.follow(asOwner(path))).documents;
  while (!told.startsWith('46-')) {
    const [next] = (await radio.notification()).documents;
    expect(next['previous-etag']).toBe(told);
    expect(parseInt(next['new-etag'])).toBeGreaterThan(parseInt(told));
    told = next['new-etag'];
  }
  await written;
  expect((await admin.get(path)).etag).toBe(`"${told}"`);
});

it('deactivates subscriptions at shutdown, exits though a subscriber is silent, and logs no token', async () => {
  const env = { XDMS_ADMIN_TOKEN: ADMIN_TOKEN };
  const xdms = await serveProcess(['--store', ':memory:', '--sip-port', '0', '--log-level', 'trace'], { env });
  const sipPort = Number(/^sip:127\.0\.0\.1:(\d+)$/.exec(xdms.line('SIP'))[1]);
  const radios = await Promise.all(['UDP', 'TCP', 'UDP'].map((over) => subscriber({ sipPort }, { over })));
  const body = signed(ADMIN_TOKEN, profile('mcptt-rel16').path);
  await radios[0].request(signed(`${ADMIN_TOKEN}-wrong`, 'a'));
  await radios.pop().request(body);
  for (const radio of radios) await radio.follow(body);
  const { status, stderr } = await xdms.stop();
  for (const radio of radios) expect((await radio.notification(false)).state).toBe('terminated;reason=deactivated');
  expect(status).toBe(0);
  expect(stderr).toContain('"msg":"subscribed"');
  expect(stderr).not.toContain(ADMIN_TOKEN);
});
