import { expect, it } from 'vitest';
import { bearer, node } from '../../support/client.js';
import { changed, newUser } from '../../support/profiles.js';
import { serveAll } from '../../support/server.js';
import { ADMIN_TOKEN, createIssuer } from '../../support/tokens.js';
import { entry, group, GROUP_SCOPE, GROUPS, groupXml, memberOf, rule, TYPE } from './sample.js';

const SERVER = 'sip:ptt-server@example.org';
const idms = createIssuer();
const xdms = serveAll(() => ({ auth: { adminToken: ADMIN_TOKEN, issuers: [idms.settings()], servers: [SERVER] } }));
const ADMIN = bearer(ADMIN_TOKEN);
const as = (id) => xdms.with(memberOf(idms, id));

async function stored(sample = group()) {
  const response = await xdms.put(sample.path, sample.xml, { ...ADMIN, ...TYPE });
  expect([200, 201]).toContain(response.status);
  return { ...sample, etag: response.etag };
}

const gmop = (client, path, request = '<get-excluding-memberlist/>', type = 'application/vnd.3gpp.GMOP+xml') =>
  client.send(
    'POST',
    path,
    { 'content-type': type },
    `<document xmlns="urn:3gpp:ns:mcpttGMOP:1.0"><request>${request}</request></document>`,
  );

it('gives the owner, an MC server and an administrator the stored text and tag at every address', async () => {
  const { owner, id, path, byId, byGroup, xml, etag } = await stored();
  const respelt = `${GROUPS}/global/byGroupID/${encodeURIComponent(id.replace('example', 'EXAMPLE'))}`;
  for (const client of [as(owner), as(SERVER), xdms.with(ADMIN)]) {
    for (const address of [path, byId, byGroup, respelt]) {
      expect(await client.get(address)).toMatchObject({ status: 200, text: xml, etag, type: TYPE['content-type'] });
    }
  }
});

it('gives a member all but the other entries, at every address and through every selector', async () => {
  const { member, other, path, byId, byGroup, xml } = await stored();
  const second = 'group/list-service/list/entry[2]';
  // The administrator's answers come first, in case one is remembered.
  expect((await xdms.get(node(byId, second), ADMIN)).text).toBe(entry(member));
  for (const address of [path, byId, byGroup]) {
    const get = (selector) => as(member).get(node(address, selector));
    expect((await as(member).get(address)).text).toBe(changed(xml, entry(other), ''));
    expect((await get('group/list-service/list')).text).toBe(`<list>${entry(member)}</list>`);
    expect((await get('*/*/list/entry[1]/@uri')).text).toBe(`"${member}"`);
    expect(await get(second)).toHaveStatus(404);
    expect(await get(`*/*/list/entry[@uri="${other}"]`)).toHaveStatus(404);
  }
});

it('gives the same views of a group that is large enough for another thread, whose ID comes late', async () => {
  const sample = group(({ other }) => rule(`<cp:identity><cp:one id="${other}"/></cp:identity>`));
  const xml = changed(sample.xml, '<list-service', `<!--${'é'.repeat(100_000)}-->$&`);
  const { member, other, byId, etag } = await stored({ ...sample, xml });
  const ruleless = changed(xml, /<cp:rule .*<\/cp:rule>/, '');
  const [hidden, whole, stranger] = await Promise.all([member, other, newUser()].map((id) => as(id).get(byId)));
  expect(hidden.text).toBe(changed(ruleless, entry(other), ''));
  expect(whole).toMatchObject({ text: xml, etag });
  expect(stranger).toHaveStatus(403);
  expect(await gmop(as(member), byId)).toMatchObject({
    text: changed(ruleless, /\s*<list>.*<\/list>/, ''),
    etag: hidden.etag,
  });
});

it("keeps a member's tag while only the others change", async () => {
  const sample = await stored();
  const { etag } = await as(sample.member).get(sample.byId);
  await stored({ ...sample, xml: changed(sample.xml, '</list>', `\n  ${entry(newUser())}</list>`) });
  expect(await as(sample.member).get(sample.byId, { 'if-none-match': etag })).toHaveStatus(304);
  await stored({ ...sample, xml: changed(sample.xml, 'Ladder', 'Engine') });
  expect(await as(sample.member).get(sample.byId, { 'if-none-match': etag })).toHaveStatus(200);
});

it.each([
  ['a comment in the list', ({ other }) => ['</list>', `<!-- ${other} --></list>`]],
  ['an external list', ({ other }) => ['</list>', `<external anchor="${other}"/></list>`]],
  ['a nested list', ({ other }) => ['</list>', `<list>${entry(other)}</list></list>`]],
  ['a list in another namespace', ({ other }) => ['</list>', `</list><cp:list>${entry(other)}</cp:list>`]],
  ['an entry outside the list', ({ other }) => ['</list>', `</list>${entry(other)}`]],
  [
    'a rule of their own',
    ({ other }) => ['</cp:ruleset>', `${rule(`<cp:identity><cp:one id="${other}"/></cp:identity>`)}</cp:ruleset>`],
  ],
  [
    'an exception in a rule',
    ({ other }) => [
      '</cp:ruleset>',
      `${rule(`<cp:identity><cp:many><cp:except id="${other}"/></cp:many></cp:identity>`, 'join-handling')}</cp:ruleset>`,
    ],
  ],
])('hides another member who is named in %s', async (_, edit) => {
  const sample = group();
  await stored({ ...sample, xml: changed(sample.xml, ...edit(sample)) });
  for (const response of [await as(sample.member).get(sample.byId), await gmop(as(sample.member), sample.byId)]) {
    expect(response.text).toContain('Ladder');
    expect(response.text).not.toContain(sample.other);
  }
});

it.each([
  ['every member', () => rule('<is-list-member/>'), true],
  ['everyone, in the namespace of the policy', () => rule('', 'cp:on-network-allow-getting-member-list'), true],
  ['this member', ({ member }) => rule(`<cp:identity><cp:one id="${member}"/></cp:identity>`), true],
  ['their domain', () => rule('<cp:identity><cp:many domain="example.org"/></cp:identity>'), true],
  ['another domain', () => rule('<cp:identity><cp:many domain="example.net"/></cp:identity>'), false],
  [
    'all but them',
    ({ member }) => rule(`<cp:identity><cp:many><cp:except id="${member}"/></cp:many></cp:identity>`),
    false,
  ],
  ['no one', () => rule('<is-list-member/>', undefined, false), false],
  ['an unknown condition', () => rule('<cp:sphere value="work"/>'), false],
])('follows a rule that allows the member list to %s', async (_, rules, isShown) => {
  const { member, other, byId } = await stored(group(rules));
  expect((await as(member).get(byId)).text.includes(other)).toBe(isShown);
  expect(await as(newUser()).get(byId)).toHaveStatus(403);
});

it('knows a member by their MCVideo or MCData ID, and by any spelling of their number', async () => {
  const sample = group();
  const list =
    entry('sip:a@example.org', '<gi:mcvideo-mcvideo-id uri="sip:video@example.org"/>') +
    entry('sip:b@example.org', '<gi:mcdata-mcdata-id uri="sip:data@example.org"/>') +
    entry('tel:+1-555-0100');
  await stored({ ...sample, xml: groupXml(sample.id, list) });
  const entriesFor = async (claims) =>
    (await xdms.get(sample.byId, bearer(idms.token(claims)))).text.match(/(?<=<entry uri=")[^"]+/g);
  const scope = (service) => `3gpp:mc:${service}_group_management_service`;
  expect(await entriesFor({ mcvideo_id: 'sip:video@example.org', scope: scope('video') })).toEqual([
    'sip:a@example.org',
  ]);
  expect(await entriesFor({ mcdata_id: 'sip:data@example.org', scope: scope('data') })).toEqual(['sip:b@example.org']);
  expect(await entriesFor({ mcptt_id: 'tel:+15550100', scope: scope('ptt') })).toEqual(['tel:+1-555-0100']);
  expect(await entriesFor({ mcptt_id: 'tel:+15550100', scope: scope('data') })).toBeNull();
});

it('answers a stranger the same whether or not the group exists, and lists none', async () => {
  const [there, absent, stranger] = [await stored(), group(), as(newUser())];
  const answers = async ({ path, byId, byGroup }) => {
    const responses = [await gmop(stranger, byId), await stranger.get(node(byId, 'group'))];
    for (const address of [path, byId, byGroup]) responses.push(await stranger.get(address));
    responses.push(await stranger.get(path.replace('ladder.xml', '')), await stranger.get(`${GROUPS}/global/`));
    return new Set(responses.map(({ status, text }) => `${status} ${text}`));
  };
  expect([...(await answers(there))]).toEqual([expect.stringMatching(/^403 /)]);
  expect(await answers(absent)).toEqual(await answers(there));
  expect(await as(SERVER).get(absent.byId)).toHaveStatus(404);
  expect((await as(SERVER).get(`${GROUPS}/global/`)).text).toContain(`${there.byId}" etag=${there.etag}`);
});

it('needs a group scope, which opens nothing else', async () => {
  const { member, owner, byId } = await stored();
  for (const id of [member, owner, SERVER]) {
    const refused = await xdms.get(byId, bearer(idms.tokenOf(id)));
    expect([refused.status, refused.text]).toEqual([403, expect.stringContaining(GROUP_SCOPE)]);
    expect(refused.headers['www-authenticate']).toContain('insufficient_scope');
  }
  const groupsOnly = bearer(idms.tokenOf(member, { scope: GROUP_SCOPE }));
  expect(await xdms.get(byId, groupsOnly)).toHaveStatus(200);
  expect(await xdms.get(`org.3gpp.mcptt.user-profile/users/${member}/`, groupsOnly)).toHaveStatus(403);
});

it('answers GMOP with the document without its list, under the tag of a GET', async () => {
  const { member, owner, xml, path, byId, byGroup } = await stored();
  for (const client of [as(member), as(owner)]) {
    for (const address of [path, byId, byGroup]) {
      const { etag } = await client.get(address);
      const text = changed(xml, /\s*<list>.*<\/list>/, '');
      expect(await gmop(client, address)).toMatchObject({ status: 200, text, etag, type: TYPE['content-type'] });
    }
  }
});

it('refuses regrouping, key distribution and what is no GMOP, each with its cause', async () => {
  const { owner, path, byId } = await stored();
  const client = as(owner);
  expect(await gmop(client, `${path}2`, '<group-regroup-creation/>')).toConflict(
    'constraint-failure',
    /does not regroup/,
  );
  expect(await gmop(client, byId, '<other/>')).toConflict('schema-validation-error', /get-excluding-memberlist/);
  expect(await gmop(client, byId, '<open>')).toConflict('not-well-formed');
  expect(await gmop(client, byId, undefined, 'text/plain')).toHaveStatus(415);
  expect(await gmop(client, node(byId, 'group'))).toHaveStatus(405);
  expect(await gmop(xdms, byId)).toHaveStatus(403);
  const keys = await client.get('org.3gpp.MCPTT-GKTP/global/byGroupID/sip:g@example.org');
  expect([keys.status, keys.text]).toEqual([404, expect.stringContaining('no group keys')]);
});
