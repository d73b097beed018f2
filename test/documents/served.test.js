// A notification or a patch shows what a GET would, and no more.
import { expect, it } from 'vitest';
import { agencySettings, desk, disabled, NORTH, profileOf, SOUTH, store, tokenOf, within } from '../access/agencies.js';
import { issuer, scene } from '../sip/scene.js';
import { resourceList, signed, subscriber } from '../sip/subscriber.js';
import { bearer, node } from '../support/client.js';
import { changed, newUser, profile } from '../support/profiles.js';
import { serve } from '../support/server.js';
import { SCOPES } from '../support/tokens.js';
import { entry, group, GROUP_SCOPE, rule, TYPE } from './groups/sample.js';

const PATCHES = { Event: 'xcap-diff;diff-processing=xcap-patching' };
const memberToken = (id) => issuer.tokenOf(id, { scope: `${SCOPES.mcptt} ${GROUP_SCOPE}` });
const tagOf = async (client, path, token) => (await client.get(path, token && bearer(token))).etag.slice(1, -1);
// So that a patch is smaller than the document.
const PADDING = `<!--${' '.repeat(2000)}-->`;

async function groupScene(sample = group()) {
  const parts = await scene({ over: 'TCP' });
  let xml = changed(sample.xml, '</list-service>', `${PADDING}</list-service>`);
  const edit = async (...change) => {
    if (change.length > 0) xml = changed(xml, ...change);
    expect((await parts.admin.put(sample.path, xml, TYPE)).status).toBeLessThan(300);
  };
  await edit();
  return { ...parts, ...sample, edit, token: memberToken(sample.member) };
}

it.each(['byId', 'byGroup', 'path'])('tells a member at %s of their view alone, also in a patch', async (form) => {
  const { xdms, radio, token, edit, other, member, [form]: address } = await groupScene();
  const first = await radio.follow({ ...signed(token, address, node(address, '*/*/list')), ...PATCHES });
  const before = await tagOf(xdms, address, token);
  expect(first.documents).toEqual([{ sel: address, 'new-etag': before }]);
  expect(first.body).toContain(member);
  expect(first.body).not.toContain(other);

  // The first change is not told at all, so the next NOTIFY is of the second.
  const [joiner, leaver] = [newUser(), entry(other)];
  await edit('</list>', `${entry(joiner)}</list>`);
  await edit(/Ladder([^]*)/, (_, rest) => `Engine${rest.replace(leaver, '')}`);
  const { documents, body } = await radio.notification();
  expect(documents).toEqual([{ sel: address, 'previous-etag': before, 'new-etag': await tagOf(xdms, address, token) }]);
  expect(body).toContain('Engine');
  expect(body).not.toMatch(new RegExp(`${joiner}|${other}`));
});

it('names no member in a patch once the right to the list is gone, and then tells of the group as deleted', async () => {
  const { radio, token, edit, byId, other, member } = await groupScene(group(() => rule('<is-list-member/>')));
  const first = await radio.follow({ ...signed(token, byId), ...PATCHES });
  await edit('>true<', '>false<');
  const second = await radio.notification();
  expect(second.documents[0]['previous-etag']).toBe(first.documents[0]['new-etag']);
  expect(second.children[0].children).toHaveLength(0);
  expect(second.body).not.toContain(other);
  await edit(entry(member), '');
  expect((await radio.notification()).documents).toEqual([
    { sel: byId, 'previous-etag': second.documents[0]['new-etag'] },
  ]);
  expect((await radio.inDialog().request(signed(token, byId))).status).toBe(403);
});

it('tells those at an ID when the group gives it up', async () => {
  const { radio, token, edit, byId, id } = await groupScene();
  const { documents } = await radio.follow(signed(token, byId));
  await edit(id, 'sip:renamed@example.org');
  expect((await radio.notification()).documents).toEqual([{ sel: byId, 'previous-etag': documents[0]['new-etag'] }]);
});

it("notifies a device's directory and a user's document of the master, and of a document of the device's own", async () => {
  const { xdms, radio, put, user, asOwner } = await scene({ over: 'TCP', masterOwner: 'sip:masters@example.org' });
  const ue = (path) => `org.3gpp.mcptt.ue-config/users/${path}`;
  const xml = (name) =>
    `<mcptt-UE-configuration xmlns="urn:3gpp:mcptt:mcpttUEConfig:1.0"><name>${name}</name>${PADDING}</mcptt-UE-configuration>`;
  const paths = [ue('radio/radio'), ue(`${user}/radio`)];
  const expectCurrent = async () => {
    const told = new Map();
    let bodies = '';
    while (told.size < paths.length) {
      const { documents, body } = await radio.notification();
      for (const one of documents) told.set(one.sel, one['new-etag']);
      bodies += body;
    }
    for (const path of paths) expect(told.get(path)).toBe(await tagOf(xdms, path, issuer.tokenOf(user)));
    return bodies;
  };
  expect((await radio.follow({ ...asOwner(ue('radio/'), paths[1]), ...PATCHES })).documents).toEqual([]);
  await put(ue('sip:masters@example.org/all.xml'), xml('first'));
  await expectCurrent();
  await put(ue('sip:masters@example.org/all.xml'), xml('second'));
  expect(await expectCurrent()).toContain('second');
  await put(paths[0], xml('own'));
  await expectCurrent();
});

it('notifies an alias of the service configuration', async () => {
  const { radio, put, user, asOwner } = await scene({ compat: ['profile-aliases'] });
  const [auid, xml] = ['org.3gpp.mcptt.service-config', '<a xmlns="urn:3gpp:ns:mcpttServiceConfig:1.0"/>'];
  const sel = `${auid}/users/${user}/service-config`;
  await radio.follow(asOwner(sel));
  const tag = await put(`${auid}/global/service-config.xml`, xml);
  expect((await radio.notification()).documents).toEqual([{ sel, 'new-etag': tag }]);
});

it("keeps an operator's subscription to their users, as users move in and out", async () => {
  const xdms = await serve(agencySettings({ sipPort: 0, sip: { notifyIntervalSeconds: 0 } }));
  const [north, south] = [await store(xdms, profileOf(NORTH)), await store(xdms, profileOf(SOUTH))];
  const dispatcher = await subscriber(xdms, { over: 'TCP' });
  const told = async () => (await dispatcher.notification()).documents.map((one) => [one.sel, 'new-etag' in one]);
  for (const { path } of [north, profileOf(NORTH)]) {
    expect((await dispatcher.inDialog().request(signed(tokenOf('south'), path))).status).toBe(403);
  }
  expect(
    (await dispatcher.request({ ...signed(tokenOf('south'), 'org.3gpp.mcptt.user-profile/'), ...PATCHES })).status,
  ).toBe(200);
  expect(await told()).toEqual([[south.path, true]]);
  await desk(xdms, 'admin').put(north.path, disabled(north));
  await store(xdms, within(south, NORTH));
  expect(await told()).toEqual([[south.path, false]]);
  await store(xdms, within(north, SOUTH));
  expect(await told()).toEqual([[north.path, true]]);
});

it('counts both identities of a P-Asserted-Identity, in any spelling', async () => {
  const { radio, put } = await scene({ over: 'TCP', auth: { trustedSipPeers: ['127.0.0.1/32'] } });
  const profiles = [profile('mcptt-rel16', 'sip:carol@example.org'), profile('mcptt-rel16', 'tel:+1-555-0100')];
  for (const { path, xml } of profiles) await put(path, xml);
  const paths = profiles.map(({ path }) => path);
  const asserted = { 'P-Asserted-Identity': '<tel:+15550100>, <sip:carol@example.org>' };
  for (const entries of [paths, ['org.3gpp.mcptt.user-profile/']]) {
    const { documents } = await radio.inDialog().follow({ ...resourceList(...entries), ...asserted });
    expect(documents.map(({ sel }) => sel).sort()).toEqual(paths);
  }
});
