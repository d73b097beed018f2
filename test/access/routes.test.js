// Walks the OpenAPI description. A new route fails here until it has probes, which show that an operator learns and
// changes nothing of another organisation through it.
import { beforeAll, describe, expect, it } from 'vitest';
import { entry, GROUPS, groupXml, TYPE } from '../documents/groups/sample.js';
import { signed, subscriber } from '../sip/subscriber.js';
import { bearer } from '../support/client.js';
import { openChanges } from '../support/events.js';
import { needingPostgres, usePostgres } from '../support/postgres.js';
import { changed } from '../support/profiles.js';
import { serveAll } from '../support/server.js';
import { agencySettings, desk, disabled, NORTH, profileOf, SOUTH, store, tokenOf, userToken } from './agencies.js';

const GROUP = 'sip:fire-north@example.org';
const FINDING = 'unconventional-name';
const withFinding = (sample) => ({ ...sample, path: `${sample.collection}odd.xml` });
const [south, north] = [withFinding(profileOf(SOUTH)), withFinding(profileOf(NORTH))];
const deleted = profileOf(NORTH);
const document = north.path;
// The first is the south's.
const changeset = 2;

const get = (query) => ({ query });
const post = (body) => ({ type: 'application/json', body: JSON.stringify(body) });
const lines = (line, query) => ({ type: 'application/x-ndjson', body: JSON.stringify(line), query });
const upload = (name, content, query) => ({
  type: 'multipart/form-data; boundary=part',
  body: `--part\r\nContent-Disposition: form-data; name="file"; filename="${name}"\r\n\r\n${content}\r\n--part--\r\n`,
  query,
});
const disable = (selection, dryRun) => post({ selection, edits: [{ kind: 'status', enabled: false }], dryRun });

/** Requests that would tell of the north, or change it. */
const PROBES = {
  'GET /documents': [get(), get({ deleted: true }), get({ user: north.user })],
  'GET /findings': [get({ document })],
  'POST /validate': [{ type: 'application/xml', body: profileOf(NORTH, north.user).xml }],
  'GET /explanation': [get({ document })],
  'GET /management-object': [get({ document })],
  'GET /preflight': [get({ user: north.user })],
  'GET /history': [get({ document }), get({ document: deleted.path })],
  'GET /revision': [get({ document, revision: 1 }), get({ document: deleted.path, revision: 1 })],
  'POST /preview': [post({ document, xml: north.xml })],
  'GET /export': [get()],
  'GET /subscriptions': [get()],
  'GET /fleet': [get()],
  'GET /fleet/profiles': [get(), get({ group: GROUP }), get({ q: north.user })],
  'POST /fleet/roster': [
    post({ selection: { all: true }, format: 'csv' }),
    post({ selection: { users: [north.user] }, format: 'csv' }),
  ],
  'GET /fleet/findings': [get()],
  'GET /fleet/finding': [get({ id: FINDING })],
  'GET /fleet/finding/all': [get({ id: FINDING })],
  'GET /fleet/groups': [get()],
  'GET /fleet/group': [get({ uri: GROUP })],
  'GET /fleet/changesets': [get(), get({ key: 'the-norths-key' }), get({ delivery: true, limit: 1 })],
  'GET /fleet/changeset': [get({ id: changeset })],
  'GET /fleet/changeset/all': [get({ id: changeset })],
  'GET /fleet/difference': [get({ changeset, document })],
  'GET /fleet/delivery': [get({ changeset }), get({ document })],
  'GET /fleet/delivery/all': [get({ changeset }), get({ document })],
  'POST /preselection': [post({ document })],
  'POST /restore': [post({ document: deleted.path, revision: 1 })],
  'POST /batch': [lines({ document, xml: disabled(north) }), lines({ document, xml: null }, { dryRun: true })],
  'POST /uploads': [upload('north.xml', profileOf(NORTH, north.user, 'mcvideo-rel14').xml)],
  'POST /fleet/change': [
    disable({ all: true }, true),
    disable({ users: [north.user] }),
    disable({ documents: [document] }),
  ],
  'POST /fleet/undo': [post({ changeset }), post({ changeset, skipChanged: true, dryRun: true })],
};
// These answer from no stored document. The feed has a test of its own below.
const WITHOUT_DOCUMENTS = /^GET \/(?:server|permissions|openapi\.json|templates\/.*|changes)$/;
// Only a text that the caller sent is judged, so an administrator's answer does not depend on the north either.
const OF_SENT_TEXT = ['POST /preview'];

const postgres = usePostgres();

describe.each([
  ['SQLite', {}, () => ':memory:'],
  ['PostgreSQL', needingPostgres(), () => postgres.newStore()],
])('on %s', (_, options, newStore) => {
  describe('the operator API', options, () => {
    const xdms = serveAll(async () => agencySettings({ store: await newStore(), rig: true, sipPort: 0 }));
    const as = (name) => desk(xdms, name);
    const routes = new Map();
    const routesFor = (...accesses) => [...routes.keys()].filter((route) => accesses.includes(routes.get(route)));

    function call(client, route, { query, type, body } = {}) {
      const [method, path] = route.split(' ');
      return client.raw(method, `/api/v1${path}?${new URLSearchParams(query)}`, type && { 'content-type': type }, body);
    }

    async function answers(name, ...accesses) {
      const all = {};
      for (const route of routesFor(...accesses)) {
        for (const [at, probe] of (PROBES[route] ?? []).entries()) {
          const { status, text } = await call(as(name), route, probe);
          // Lines of progress come by the clock.
          all[`${route} #${at}`] = `${status} ${text.replace(/^\{"progress".*\n/gm, '')}`;
        }
      }
      return all;
    }

    const exported = async () => (await as('admin').api('export')).text;
    const rechecked = () =>
      expect
        .poll(async () => (await as('admin').api('fleet/findings')).json.rechecking, { timeout: 20_000 })
        .toBe(false);

    beforeAll(async () => {
      const { paths } = (await as('auditor').api('openapi.json')).json;
      for (const [path, methods] of Object.entries(paths)) {
        for (const [method, operation] of Object.entries(methods))
          routes.set(`${method.toUpperCase()} ${path}`, operation['x-access']);
      }
      expect(await as('south').batch([{ document: south.path, xml: south.xml }])).toHaveStatus(200);
    });

    it('has probes for every route that an operator may call', () => {
      expect(routesFor('read', 'write', 'administrator')).toEqual([...routes.keys()]);
      const open = routesFor('read', 'write').filter((route) => !WITHOUT_DOCUMENTS.test(route));
      expect(open.sort()).toEqual(Object.keys(PROBES).sort());
    });

    it('keeps backups and the rig for administrators, writes from auditors, and everything from users', async () => {
      expect(routesFor('administrator')).toEqual(
        [...routes.keys()].filter((route) => / \/(?:backup|rig\/)/.test(route)),
      );
      for (const [name, accesses] of [
        ['everywhere', ['administrator']],
        ['south', ['administrator']],
        ['auditor', ['administrator', 'write']],
        ['southAuditor', ['administrator', 'write']],
        ['no-operator', ['administrator', 'write', 'read']],
      ]) {
        for (const route of routesFor(...accesses)) {
          expect(await call(as(name), route, PROBES[route]?.[0]), `${name}: ${route}`).toHaveStatus(403);
        }
      }
    });

    it('answers an operator the same with and without another organisation, and lets them change none of it', async () => {
      await rechecked();
      const [before, administratorsBefore] = [await answers('south', 'read', 'write'), await answers('admin', 'read')];

      const batch = [north, deleted].map(({ path, xml }) => ({ document: path, xml }));
      expect(await as('admin').batch(batch, { message: 'North', key: 'the-norths-key' })).toHaveStatus(200);
      await as('admin').delete(deleted.path);
      await as('admin').put(`${GROUPS}/users/sip:owner@example.org/g`, groupXml(GROUP, entry(north.user)), TYPE);
      const radio = await subscriber({ sipPort: xdms.sipPort });
      await radio.follow(signed(userToken(north.user), document));
      await expect.poll(async () => (await as('admin').api('subscriptions')).json.total, { timeout: 20_000 }).toBe(1);
      await expect
        .poll(async () => (await as('admin').api('fleet/delivery', { document })).json.counts.notified, {
          timeout: 20_000,
        })
        .toBe(1);
      const stored = await exported();

      expect(await answers('south', 'read', 'write')).toEqual(before);
      const administrators = await answers('admin', 'read');
      expect(await answers('auditor', 'read')).toEqual(administrators);
      expect(await exported()).toBe(stored);

      // The probes are real: an administrator does learn of the north through each, and can change it.
      const blind = Object.keys(administrators).filter(
        (probe) => administrators[probe] === administratorsBefore[probe],
      );
      expect(blind).toEqual(OF_SENT_TEXT.map((route) => `${route} #0`));
      for (const route of routesFor('write')) {
        for (const probe of PROBES[route])
          expect([200, 409], route).toContain((await call(as('admin'), route, probe)).status);
      }
      expect(await exported()).not.toBe(stored);
    });

    it("streams only the changes of an operator's users", async () => {
      const { next } = await openChanges(xdms, { ...bearer(tokenOf('south')), 'last-event-id': 0 });
      await store(xdms, profileOf(NORTH));
      await store(xdms, { ...south, xml: changed(south.xml, '<Status>true', '<Status>false') });
      const events = [];
      while (events.at(-1)?.revision !== 2) events.push(...[(await next()).data ?? []].flat());
      expect(events.map((event) => event.document)).toEqual([south.path, south.path]);
    });
  });
});
