import { describe, expect, it } from 'vitest';
import { keyServer } from '../../access/key-server.js';
import { entry, group, GROUP_SCOPE, groupXml, TYPE } from '../../documents/groups/sample.js';
import { bearer } from '../../support/client.js';
import { parseXml } from '../../support/conflict.js';
import { changed, newUser, profile } from '../../support/profiles.js';
import { createIssuer } from '../../support/tokens.js';
import { applyPatch, canonical } from '../../xcap/patch/apply.js';
import { issuer, scene } from '../scene.js';
import { resourceList, signed, subscriber } from '../subscriber.js';

const retired = createIssuer(undefined, 'retired');

describe('keys', () => {
  it.each([
    ['is withdrawn', retired],
    ['gives its ID to another', createIssuer()],
  ])('a subscription ends when its key %s, and others go on', async (_, old) => {
    const idms = await keyServer(old);
    const { xdms, radio, asOwner, rename, user, path, endings } = await scene({ auth: { issuers: idms.issuers } });
    await radio.follow(signed(old.tokenOf(user), path));
    idms.published = [issuer];
    // Its token makes the server fetch the keys.
    const other = await subscriber(xdms);
    await other.follow(asOwner(path));
    expect(await radio.notification()).toMatchObject({ state: 'terminated;reason=deactivated', body: '' });
    expect(await radio.request(resourceList(`${path}/~~/*`))).toHaveStatus(481);
    const tag = await rename('1');
    expect((await other.notification()).documents).toMatchObject([{ 'new-etag': tag }]);
    expect([await radio.news(0), await endings()]).toEqual([[], { credentials: 1 }]);
  });

  it('refreshes that wait for a key do not pile up in one dialog', async () => {
    const idms = await keyServer(issuer);
    const { radio, asOwner, user, path } = await scene({ over: 'TCP', auth: { issuers: idms.issuers } });
    await radio.follow(asOwner(path));
    idms.mode = 'silent';
    radio.send(Array.from({ length: 5 }, () => radio.compose(signed(retired.tokenOf(user), path))).join(''));
    const { status, header } = await radio.response();
    expect([status, header('cseq'), header('retry-after')]).toEqual([500, '6 SUBSCRIBE', '1']);
  });

  it('tokens with an unknown key hold up no other request on the connection, and get no 503', async () => {
    const idms = await keyServer(issuer);
    const { radio, asOwner, user, path } = await scene({ over: 'TCP', auth: { issuers: idms.issuers } });
    idms.mode = 'silent';
    const unknown = signed(retired.tokenOf(user), path);
    radio.send(Array.from({ length: 600 }, () => radio.inDialog().compose(unknown)).join(''));
    radio.send(radio.compose(asOwner(path)));
    const answers = [];
    while (answers.at(-1)?.status !== 200) answers.push(await radio.response());
    // Those that wait for the identity server are still unanswered.
    expect(answers.length).toBeLessThanOrEqual(401);
    expect(new Set(answers.slice(0, -1).map(({ status, header }) => `${status} ${header('retry-after')}`))).toEqual(
      new Set(['500 5']),
    );
  });
});

describe('a subscriber gets what a GET would show them', () => {
  it('of a group: no other member, in no element and no patch, and nothing before they join or after they leave', async () => {
    const { radio, xdms, admin, user, path } = await scene({ over: 'TCP' });
    const { id, other, path: stored, byId } = group();
    const token = issuer.tokenOf(user, { scope: `3gpp:mc:ptt_config_management_service ${GROUP_SCOPE}` });
    const store = (list, name = 'Ladder') => admin.put(stored, groupXml(id, list).replace('Ladder', name), TYPE);
    const get = () => xdms.get(byId, bearer(token));
    await store(entry(other));
    const wish = { ...signed(token, path, byId, `${byId}/~~/group`), Event: 'xcap-diff;diff-processing=aggregate' };
    expect((await radio.follow(wish)).children).toHaveLength(1);

    await store(entry(other) + entry(user));
    const [joined, first] = [await radio.notification(), await get()];
    expect(joined.documents).toEqual([{ sel: byId, 'new-etag': first.etag.slice(1, -1) }]);
    expect(joined.body).toContain(entry(user));
    const third = newUser();
    await store(entry(third) + entry(other) + entry(user));
    expect(await radio.news()).toEqual([]);
    await store(entry(third) + entry(user), 'Hose');
    const [renamed, second] = [await radio.notification(), await get()];
    expect(renamed.children[0].children).toHaveLength(1);
    expect(canonical(applyPatch(parseXml(first.text), renamed.children[0]))).toEqual(canonical(parseXml(second.text)));
    await store(entry(third));
    const left = await radio.notification();
    expect(left.documents).toEqual([{ sel: byId, 'previous-etag': second.etag.slice(1, -1) }]);
    for (const stranger of [other, third]) expect(joined.body + renamed.body + left.body).not.toContain(stranger);
  });

  it("of a device: the master's configuration, until it has its own", async () => {
    const [auid, masterOwner] = ['org.3gpp.mcptt.ue-config', 'sip:provisioning@example.org'];
    const { radio, asOwner, admin, put } = await scene({ masterOwner });
    const xml = (name) =>
      `<mcptt-UE-configuration xmlns="urn:3gpp:mcptt:mcpttUEConfig:1.0"><name>${name}</name></mcptt-UE-configuration>`;
    const [master, sel] = [`${auid}/users/${masterOwner}/all.xml`, `${auid}/users/radio-7/radio-7`];
    const served = async () => (await admin.get(sel)).etag.slice(1, -1);
    await put(master, xml('first'));
    let previous = await served();
    expect((await radio.follow(asOwner(`${auid}/users/radio-7/`))).documents).toEqual([{ sel, 'new-etag': previous }]);
    for (const change of [() => put(master, xml('second')), () => put(sel, xml('own')), () => admin.delete(sel)]) {
      await change();
      const told = { sel, 'previous-etag': previous, 'new-etag': (previous = await served()) };
      expect((await radio.notification()).documents).toEqual([told]);
    }
    await admin.delete(master);
    expect((await radio.notification()).documents).toEqual([{ sel, 'previous-etag': previous }]);
  });

  it("as an operator: their organisation's users, for as long as they are in it, and those users' subscriptions", async () => {
    const operator = newUser();
    const within = ({ xml }, name) => changed(xml, /(<MissionCriticalOrganization>)[^<]*/, `$1${name}`);
    const { xdms, radio, put, admin } = await scene({
      auth: { operators: [{ id: operator, organisations: ['South'] }] },
    });
    const [theirs, other] = [profile('mcptt-rel16'), profile('mcptt-rel16')];
    const tag = await put(theirs.path, within(theirs, 'South'));
    await put(other.path, within(other, 'North'));
    const token = issuer.tokenOf(operator);
    const first = await radio.follow(signed(token, 'org.3gpp.mcptt.user-profile/', other.path));
    expect(first.documents).toEqual([{ sel: theirs.path, 'new-etag': tag }]);

    for (const { user, path } of [theirs, other])
      await (await subscriber(xdms)).follow(signed(issuer.tokenOf(user), path));
    expect((await xdms.with(bearer(token)).api('subscriptions')).json).toEqual({
      total: 1,
      items: [{ subscriber: theirs.user, resources: [theirs.path], expires: expect.stringMatching(/^\d{4}-.*Z$/) }],
    });
    expect((await admin.api('subscriptions', { offset: 2 })).json).toMatchObject({ total: 3, items: [{}] });

    await put(other.path, within(other, 'East'));
    await put(theirs.path, within(theirs, 'North'));
    expect((await radio.notification()).documents).toEqual([{ sel: theirs.path, 'previous-etag': tag }]);
  });
});

it("records the owner's answer to a NOTIFY as delivery", async () => {
  const { radio, asOwner, admin, path } = await scene();
  const states = async () => (await admin.api('fleet/delivery', { document: path })).text;
  await radio.request(asOwner(path));
  const notify = await radio.notification(false);
  expect(await states()).toContain('"pending"');
  notify.answer();
  await expect.poll(states, { timeout: 10_000 }).toContain('"state":"notified"');
});
