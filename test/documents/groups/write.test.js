import { expect, it } from 'vitest';
import { bearer, node } from '../../support/client.js';
import { usePostgres } from '../../support/postgres.js';
import { changed, newUser } from '../../support/profiles.js';
import { scratchPath } from '../../support/scratch.js';
import { serve, serveAll } from '../../support/server.js';
import { ADMIN_TOKEN, createIssuer } from '../../support/tokens.js';
import { entry, group, GROUPS, memberOf, TYPE } from './sample.js';

const idms = createIssuer();
const postgres = usePostgres();
const xdms = serveAll(() => ({ auth: { adminToken: ADMIN_TOKEN, issuers: [idms.settings()] } }));
const admin = () => xdms.with(bearer(ADMIN_TOKEN));
const as = (id) => xdms.with(memberOf(idms, id));

async function stored(sample = group()) {
  expect(await as(sample.owner).put(sample.path, sample.xml, TYPE)).toHaveStatus(201);
  return sample;
}

it('changes and deletes the one document through its ID', async () => {
  const { owner, path, byId, xml } = await stored();
  const renamed = changed(xml, 'Ladder', 'Engine');
  const { etag } = await as(owner).put(byId, renamed, TYPE);
  expect(await admin().get(path)).toMatchObject({ text: renamed, etag });
  const joiner = newUser();
  const place = node(byId, `group/list-service/list/entry[@uri="${joiner}"]`);
  expect(await as(owner).put(place, entry(joiner), { 'if-match': '"stale"' })).toHaveStatus(412);
  expect(await as(owner).put(place, entry(joiner), { 'if-match': etag })).toHaveStatus(201);
  expect(await as(joiner).get(byId)).toHaveStatus(200);
  expect((await admin().api('history', { document: path })).json).toHaveLength(3);
  expect(await as(owner).delete(byId)).toHaveStatus(200);
  for (const address of [path, byId]) expect(await admin().get(address)).toHaveStatus(404);
});

it('lets neither a member nor a stranger write, and tells them nothing', async () => {
  const [there, absent] = [await stored(), group()];
  const answers = new Set();
  for (const client of [as(there.member), as(newUser())]) {
    for (const { path, byId, xml } of [there, absent]) {
      for (const address of [path, byId]) {
        for (const { status, text } of [await client.put(address, xml, TYPE), await client.delete(address)]) {
          answers.add(`${status} ${text}`);
        }
      }
    }
  }
  expect([...answers]).toEqual([expect.stringMatching(/^403 /)]);
});

it('refuses what the global tree cannot hold', async () => {
  const [{ byId, byGroup, xml, id }, fresh] = [await stored(), group()];
  expect(await admin().put(byGroup, xml, TYPE)).toHaveStatus(405);
  expect(await admin().put(fresh.byId, fresh.xml, TYPE)).toConflict('constraint-failure', /created at users/);
  expect(await admin().put(`${GROUPS}/global/a`, fresh.xml, TYPE)).toConflict('constraint-failure', /created at users/);
  expect(await admin().put(byId, changed(xml, id, fresh.id), TYPE)).toConflict(
    'constraint-failure',
    /not that of the address/,
  );
  expect(await admin().delete(fresh.byId)).toHaveStatus(404);
  expect((await admin().get(byId)).text).toBe(xml);
});

it('gives an ID to one group, in any spelling, and frees it with that group', async () => {
  const [first, second] = [await stored(), await stored()];
  const rival = changed(second.xml, second.id, first.id.replace('example', 'EXAMPLE'));
  const refused = await as(second.owner).put(second.path, rival, TYPE);
  expect(refused).toConflict('uniqueness-failure', /taken by another group/);
  expect(refused.text).toContain('<exists field="group/list-service/@uri"/>');
  expect(await admin().put(node(second.path, '*/*/@uri'), `"${first.id}"`)).toConflict(
    'uniqueness-failure',
    new RegExp(first.path),
  );
  await admin().delete(first.path);
  expect(await as(second.owner).put(second.path, rival, TYPE)).toHaveStatus(200);
  expect((await admin().get(first.byId)).text).toBe(rival);
  expect(await admin().get(second.byId)).toHaveStatus(404);
});

it('judges the IDs of a batch by the state that it leaves', async () => {
  const [a, b, c] = [await stored(), await stored(), group()];
  const lines = (...pairs) => pairs.map(([document, xml]) => ({ document, xml }));
  expect(await admin().batch(lines([a.path, b.xml], [b.path, a.xml]))).toHaveStatus(200);
  const twice = await admin().batch(lines([c.path, c.xml], [`${c.path}2`, c.xml]));
  expect(twice.json.failures).toMatchObject([{ index: 1, problems: [{ condition: 'uniqueness-failure' }] }]);
  expect(await admin().get(c.byId)).toHaveStatus(404);
});

it('gives an ID to one of many who ask at once on two nodes', async () => {
  const store = await postgres.newStore();
  const nodes = [await serve({ store }), await serve({ store })];
  for (let round = 0; round < 3; round++) {
    const { xml, byId } = group();
    const puts = Array.from({ length: 10 }, (_, at) => nodes[at % 2].put(group().path, xml, TYPE));
    const statuses = (await Promise.all(puts)).map(({ status }) => status);
    expect(statuses.sort()).toEqual([201, ...Array(9).fill(409)]);
    expect((await nodes[1].get(byId)).text).toBe(xml);
  }
});

it('leaves a declared usage of this AUID as it was, and its documents readable once it is not declared', async () => {
  const store = scratchPath('xdms.db');
  const { path, byId, xml } = group();
  const documents = [
    [path, xml],
    [`${path}2`, xml],
    [`${GROUPS}/global/index`, '<anything/>'],
  ];
  const declared = await serve({ store, usages: [{ auid: GROUPS, mediaType: TYPE['content-type'] }] });
  for (const [address, text] of documents) expect(await declared.put(address, text, TYPE)).toHaveStatus(201);
  expect(await declared.get(byId)).toHaveStatus(404);
  expect(await declared.send('POST', path)).toHaveStatus(405);
  await declared.close();

  const builtIn = await serve({ store });
  for (const [address, text] of documents) expect((await builtIn.get(address)).text).toBe(text);
  await expect.poll(async () => (await builtIn.get(byId)).text, { timeout: 20_000 }).toBe(xml);
  expect(await builtIn.put(path, changed(xml, 'Ladder', 'Engine'), TYPE)).toHaveStatus(200);
  expect(await builtIn.delete(`${GROUPS}/global/index`)).toHaveStatus(200);
});
