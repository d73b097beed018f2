import { describe, expect, it } from 'vitest';
import { startServer } from '../../src/index.js';
import { node } from '../support/client.js';
import { needingPostgres, usePostgres } from '../support/postgres.js';
import { newUser } from '../support/profiles.js';
import { serve, serveAll } from '../support/server.js';
import { ADMIN_TOKEN, SCOPES } from '../support/tokens.js';
import { agencySettings, desk, disabled, EAST, NORTH, profileOf, SOUTH, store, within } from './agencies.js';

const postgres = usePostgres();
const ORGANISATION = '*/Common/MissionCriticalOrganization';
const UE = '<mcptt-UE-configuration xmlns="urn:3gpp:mcptt:mcpttUEConfig:1.0"/>';

describe.each([
  ['SQLite', {}, () => ':memory:'],
  ['PostgreSQL', needingPostgres(), () => postgres.newStore()],
])('on %s', (name, options, newStore) => {
  describe('an operator of an organisation', options, () => {
    const xdms = serveAll(async () => agencySettings({ store: await newStore() }));
    const as = (who, claims) => desk(xdms, who, claims);
    const stored = (...given) => store(xdms, profileOf(...given));
    const textOf = async ({ path }) => (await as('admin').get(path)).text;

    it('creates, reads, changes, deletes and restores the profiles of their users', async () => {
      const sample = profileOf(SOUTH);
      const { path: document, xml, collection } = sample;
      expect(await as('south').put(document, xml)).toHaveStatus(201);
      expect(await as('south').put(node(document, '*/Status'), '<Status>false</Status>')).toHaveStatus(200);
      expect((await as('south').get(document)).text).toBe(disabled(sample));
      expect((await as('south').get(collection)).text).toContain(document);
      expect(await as('south').get(`${collection}absent`)).toHaveStatus(404);
      expect(await as('south').delete(document)).toHaveStatus(200);
      expect((await as('south').api('history', { document })).json).toHaveLength(3);
      expect(await as('south').post('restore', { document, revision: 1 })).toHaveStatus(200);
      expect(await textOf(sample)).toBe(xml);
    });

    it("gets one answer for another's user, a deleted one and one who never was", async () => {
      const [living, deleted, unknown] = [await stored(NORTH), await stored(NORTH), profileOf(NORTH)];
      await as('admin').delete(deleted.path);
      const answers = async ({ path: document, xml, collection, user }) => {
        const south = as('south');
        const responses = [
          await south.get(document),
          await south.get(node(document, '*/Status')),
          await south.get(collection),
          await south.get(`org.openmobilealliance.xcap-directory/users/${user}/directory.xml`),
          await south.put(document, xml),
          await south.put(document, xml.replace('<Status>true', '<Status>maybe')),
          await south.put(document, within({ xml }, SOUTH).xml, { 'if-match': '*' }),
          await south.put(node(document, '*/Status'), '<Status>false</Status>'),
          await south.delete(document),
          await south.api('history', { document }),
          await south.api('revision', { document, revision: 1 }),
        ];
        expect(responses.map(({ status }) => status)).toEqual(responses.map(() => 403));
        return responses.map(({ text }) => text);
      };
      expect(await answers(deleted)).toEqual(await answers(living));
      expect(await answers(unknown)).toEqual(await answers(living));
      expect(await textOf(living)).toBe(living.xml);
    });

    it('moves no user in or out, but between their own organisations', async () => {
      const [north, south] = [await stored(NORTH), await stored(SOUTH)];
      const renaming = `<MissionCriticalOrganization>${NORTH}</MissionCriticalOrganization>`;
      expect(await as('south').put(north.path, within(north, SOUTH).xml)).toHaveStatus(403);
      expect(await as('south').put(south.path, within(south, NORTH).xml)).toHaveStatus(403);
      expect(await as('south').put(node(south.path, ORGANISATION), renaming)).toHaveStatus(403);
      expect(await as('south').delete(node(south.path, ORGANISATION))).toHaveStatus(403);
      expect([await textOf(north), await textOf(south)]).toEqual([north.xml, south.xml]);
      expect(await as('both').put(south.path, within(south, EAST).xml)).toHaveStatus(200);
      expect(await as('south').get(south.path)).toHaveStatus(403);
    });

    it("adds no profile to another's user, in any service, under any spelling, or after a deletion", async () => {
      const [north, deleted, nobodys] = [
        await stored(NORTH, 'tel:+1-555-0100'),
        await stored(NORTH, 'tel:+1-555-0101'),
        await stored(''),
      ];
      await as('admin').delete(deleted.path);
      for (const { path, xml } of [
        profileOf(SOUTH, north.user, 'mcptt-rel16', 2),
        profileOf(SOUTH, north.user, 'mcvideo-rel14'),
        profileOf(SOUTH, 'tel:+15550100'),
        profileOf(SOUTH, 'sip:+15550100@example.org;user=phone', 'mcdata-rel17'),
        profileOf(SOUTH, deleted.user),
        profileOf(SOUTH, 'tel:+15550101'),
        profileOf(SOUTH, deleted.user, 'mcvideo-rel14'),
        profileOf(SOUTH, nobodys.user, 'mcvideo-rel14'),
        profileOf(''),
      ]) {
        expect(await as('south').put(path, xml), path).toHaveStatus(403);
      }
    });

    it('has what names no organisation if the user is theirs alone, and of a shared user their own profile', async () => {
      const { user } = await stored(SOUTH);
      const [unnamed, ue] = [profileOf('', user, 'mcvideo-rel14'), `org.3gpp.mcptt.ue-config/users/${user}/radio`];
      await store(xdms, { path: ue, xml: UE });
      expect(await as('south').put(unnamed.path, unnamed.xml)).toHaveStatus(201);
      expect(await as('south').get(ue)).toHaveStatus(200);
      expect(await as('south').put(ue, UE)).toHaveStatus(403);
      const north = await stored(NORTH, user, 'mcptt-rel16', 2);
      for (const path of [unnamed.path, ue, north.path]) expect(await as('south').get(path)).toHaveStatus(403);
      expect((await as('south').get(north.collection)).text.match(/profile-\d/g)).toEqual(['profile-1']);
    });

    it('reads no revision from before an administrator moved the user in', async () => {
      const { path: document } = await store(xdms, within(await stored(NORTH), SOUTH));
      expect(await as('south').api('revision', { document, revision: 2 })).toHaveStatus(200);
      expect(await as('south').api('revision', { document, revision: 1 })).toHaveStatus(403);
      expect(await as('south').post('restore', { document, revision: 1 })).toHaveStatus(403);
    });

    it('finds only their users, page by page, and no cursor names another', async () => {
      const samples = [];
      for (const [at, organisation] of [NORTH, SOUTH, NORTH, '', NORTH, SOUTH, SOUTH.toLowerCase()].entries()) {
        samples.push(await stored(organisation, `sip:paged${at}@example.org`));
      }
      const first = (await as('south').api('documents', { user: 'paged', limit: 1 })).json;
      const second = (await as('south').api('documents', { user: 'paged', limit: 1, cursor: first.next })).json;
      expect([...first.items, ...second.items].map(({ document }) => document)).toEqual([
        samples[1].path,
        samples[5].path,
      ]);
      expect([Buffer.from(first.next, 'base64url').toString(), second.next]).toEqual([samples[1].path, null]);
      for (const { path } of samples) await as('admin').delete(path);
      expect((await as('south').api('documents', { user: 'paged', deleted: true })).json.items).toHaveLength(2);
    });

    it('is bounded by the scopes of their token too', async () => {
      const video = await stored(SOUTH, newUser(), 'mcvideo-rel14');
      expect(await as('south', { scope: SCOPES.mcptt }).get(video.path)).toHaveStatus(403);
      expect(await as('south', { scope: SCOPES.mcptt }).delete(video.path)).toHaveStatus(403);
    });

    it('shares no new user with an operator who creates them at the same moment', async () => {
      const rivals = async (_, at) => {
        const [one, other] = [
          profileOf(SOUTH, `tel:+1-555-02${at}`),
          profileOf(EAST, `tel:+155502${at}`, 'mcvideo-rel14'),
        ];
        const responses = await Promise.all([
          as('south').put(one.path, one.xml),
          as('east').put(other.path, other.xml),
        ]);
        expect(responses.map(({ status }) => status).sort()).toEqual([201, 403]);
      };
      await Promise.all(Array.from({ length: 4 }, rivals));
    });
  });
});

it('lets an operator of all change every profile and nothing else, and a read-only one nothing', async () => {
  const xdms = await serve(agencySettings());
  const south = await store(xdms, profileOf(SOUTH));
  const ue = await store(xdms, { path: `org.3gpp.mcptt.ue-config/users/${south.user}/radio`, xml: UE });
  for (const name of ['auditor', 'southAuditor', 'everywhere']) {
    const client = desk(xdms, name);
    for (const { path } of [south, ue]) expect(await client.get(path)).toHaveStatus(200);
    expect(await client.delete(ue.path)).toHaveStatus(403);
    expect(await client.raw('GET', '/metrics')).toHaveStatus(403);
    expect(await client.put(south.path, disabled(south))).toHaveStatus(name === 'everywhere' ? 200 : 403);
  }
});

it('tells the console what the caller may do', async () => {
  const xdms = await serve(agencySettings());
  const powers = async (name) => (await desk(xdms, name).api('server')).json;
  expect(await powers('admin')).toMatchObject({ role: 'administrator', organisations: null, readOnly: false });
  expect(await powers('southAuditor')).toMatchObject({ role: 'operator', organisations: [SOUTH], readOnly: true });
});

it.each([
  [{ operators: [{ id: 'sip:a@x', organisations: [] }] }, /operators\[0\].organisations: name an organisation/],
  [{ operators: [{ id: 'sip:a@x', organizations: ['A'] }] }, /organizations: there is no such setting/],
  [
    { operators: [{ id: 'sip:a@x', readOnly: true }], administrators: ['sip:a@X'] },
    /operators\[0\].id: .*list it once/,
  ],
  [{ phoneDomains: ['sip:example.org'] }, /phoneDomains\[0\]: give a host/],
])('does not start with %j', async (auth, message) => {
  await expect(startServer({ store: ':memory:', port: 0, auth: { adminToken: ADMIN_TOKEN, ...auth } })).rejects.toThrow(
    message,
  );
});
