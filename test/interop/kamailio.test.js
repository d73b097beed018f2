import { expect, it } from 'vitest';
import { issuer, MC_SERVER, scene } from '../sip/scene.js';
import { signed, subscriber } from '../sip/subscriber.js';
import { profile } from '../support/profiles.js';
import { startKamailio } from './programs.js';

const AUID = 'org.3gpp.mcptt.user-profile';

async function behindKamailio(settings) {
  const set = await scene(settings);
  const proxy = await startKamailio();
  const uri = `sip:cms@127.0.0.1:${set.xdms.sipPort};transport=tcp`;
  const follow = async (body) => {
    const radio = await subscriber(proxy, { over: 'TCP', listens: true });
    return { radio, first: await radio.follow({ ...body, uri }) };
  };
  return { ...set, proxy, follow };
}

it('gets 300 profiles to an MC server, and a change of a large element to a radio, over one connection', async () => {
  const { admin, put, asOwner, follow, proxy, user } = await behindKamailio();
  const profiles = Array.from({ length: 299 }, () => profile('mcptt-rel16'));
  expect(await admin.batch(profiles.map(({ path, xml }) => ({ document: path, xml })))).toHaveStatus(200);
  const { radio: server, first } = await follow(signed(issuer.tokenOf(MC_SERVER), `${AUID}/`));
  const told = [...first.documents];
  while (told.length < 300) told.push(...(await server.notification()).documents);
  expect(new Set(told.map(({ sel }) => sel)).size).toBe(300);

  const path = `test/users/${user}/index`;
  const { radio } = await follow(asOwner(`${path}/~~/a/large`, `${path}/~~/a/small`));
  await put(path, `<a xmlns="urn:test"><large>${'x'.repeat(20_000)}</large><small>y</small></a>`);
  expect((await radio.notification()).children.map(({ textContent }) => textContent)).toEqual(['', 'y']);
  expect(proxy.output()).not.toContain('overrun');
});

it('delivers a change that is made while the proxy restarts', async () => {
  const { asOwner, rename, follow, proxy, path, tag } = await behindKamailio();
  const { radio } = await follow(asOwner(path));
  const before = await rename('before');
  expect((await radio.notification(false)).documents).toEqual([
    { sel: path, 'previous-etag': tag, 'new-etag': before },
  ]);
  await proxy.stop();
  const meanwhile = await rename('meanwhile');
  await proxy.start();
  expect((await radio.notification()).documents).toEqual([{ sel: path, 'new-etag': meanwhile }]);
});
