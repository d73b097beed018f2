import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, it } from 'vitest';
import { readUsers } from '../../src/fleet/sheets/users.js';
import * as shapes from '../../src/http/api/fleet/shapes.js';
import { preselected } from '../support/profiles.js';
import { DESK, edited, member, onBothStores, pathsOf, SOUTH, STORM, withStrayAffiliation } from './scene.js';

// Longer than a label can be.
const NORTH = `Nørd ${'side '.repeat(60)}Fire`;
const FIRE_SOUTH = 'sip:fire-south@example.org';
const named = (one, name) => edited(one, '>Alice<', `>${name}<`);

const zoe = named(member(NORTH), 'Zoé');
const adam = edited(named(member(NORTH), '=1+1'), '<Status>true', '<Status>false');
const stray = withStrayAffiliation(named(member(NORTH), 'Mia'));
const medic = named(member(SOUTH), 'bert');
const medicVideo = member(undefined, 'mcvideo-rel14', medic.user);
const nobodys = named(member(undefined), 'Nemo');
const everyone = [zoe, adam, stray, medic, medicVideo, nobodys];

const groupDocument = {
  path: 'org.openmobilealliance.groups/users/sip:owner@example.org/fire-south.xml',
  xml: `<group xmlns="urn:oma:xml:poc:list-service"><list-service uri="${FIRE_SOUTH}"><display-name>South side</display-name>
    <list>${[zoe.user, medic.user, 'sip:gone@example.org'].map((uri) => `<entry uri="${uri}"/>`).join('')}</list>
    </list-service></group>`,
};

onBothStores((admin) => {
  let first;
  beforeAll(async () => void (first = await admin.store([...everyone, groupDocument])));
  const documents = async (client, query) => pathsOf((await client.read('profiles', query)).items);

  it('gives the figures of the home page', async () => {
    const overview = shapes.overview.parse(await admin.read(''));
    expect(overview).toMatchObject({
      profiles: 6,
      disabled: 1,
      services: [{ service: 'mcptt', profiles: 5 }, { profiles: 1 }, { profiles: 0 }],
      organisations: [
        { name: NORTH, profiles: 3, services: { mcptt: 3 } },
        { name: '', profiles: 2, services: { mcptt: 1, mcvideo: 1 } },
        { name: SOUTH, profiles: 1 },
      ],
      changesets: [{ id: first, documents: 7, delivery: { fetched: 0, notified: 0, pending: 6 } }],
      subscriptions: null,
      store: { kind: admin.settings.store.includes('://') ? 'postgres' : 'sqlite', problem: null },
    });
  });

  describe('the table of profiles', () => {
    it.each([
      [{ organisation: NORTH }, [zoe, adam, stray]],
      [{ organisation: '' }, [medicVideo, nobodys]],
      [{ organisation: 'Southside' }, []],
      [{ status: 'disabled' }, [adam]],
      [{ status: 'enabled', organisation: NORTH }, [zoe, stray]],
      [{ service: 'mcvideo' }, [medicVideo]],
      [{ finding: 'unknown-implicit-group' }, [stray]],
      [{ emergencyGroup: 'sip:command@example.org', organisation: SOUTH }, [medic]],
      [{ q: 'ZOÉ' }, [zoe]],
      [{ q: 'mia', group: FIRE_SOUTH }, [stray]],
      [{ q: "%' OR 1=1 --" }, []],
    ])('counts and lists case %#', async (query, expected) => {
      const { total, items } = shapes.profilePage.parse(await admin.read('profiles', query));
      expect([total, pathsOf(items)]).toEqual([expected.length, pathsOf(expected)]);
    });

    it('sorts whatever the case, and pages', async () => {
      const names = async (query) =>
        (await admin.read('profiles', { service: 'mcptt', sort: 'name', ...query })).items.map(({ name }) => name);
      expect(await names({})).toEqual(['=1+1', 'bert', 'Mia', 'Nemo', 'Zoé']);
      expect(await names({ descending: true, offset: 1, limit: 2 })).toEqual(['Nemo', 'Mia']);
      expect(await names({ organisation: NORTH, offset: 2 })).toEqual(['Zoé']);
    });
  });

  it('lists groups, and where the group document disagrees', async () => {
    const { items } = shapes.groupPage.parse(await admin.read('groups'));
    expect(items.find(({ uri }) => uri === 'sip:command@example.org')).toMatchObject({
      name: 'Incident command',
      members: 6,
      emergency: 5,
      document: null,
    });
    const row = { uri: FIRE_SOUTH, name: 'Fire South', members: 5, document: groupDocument.path, disagreements: 4 };
    expect(await admin.read('groups', { q: 'fire SOUTH' })).toMatchObject({ total: 1, items: [row] });
    expect(await admin.read('groups', { disagrees: true })).toMatchObject({ total: 1, items: [row] });
    expect(shapes.groupDetail.parse(await admin.read('group', { uri: FIRE_SOUTH }))).toMatchObject({
      ...row,
      notInDocument: { total: 3, items: [adam.user, stray.user, nobodys.user].sort() },
      notInProfile: { total: 1, items: ['sip:gone@example.org'] },
    });
    expect((await admin.api('fleet/group', { uri: STORM })).status).toBe(404);
  });

  it('writes a roster as CSV without a formula, and as a workbook of the same users', async () => {
    const { file, result } = await admin.roster({ organisation: NORTH }, 'csv');
    expect(result).toEqual({ rows: 3, bytes: file.length, unknown: [] });
    expect(parse(file, { bom: true, columns: true }).find(({ User }) => User === adam.user)).toEqual({
      User: adam.user,
      Name: "'=1+1",
      Organisation: NORTH,
      Status: 'disabled',
      Groups: expect.stringContaining(`${FIRE_SOUTH}|sip:command@example.org`),
      'Emergency group': expect.stringContaining('sip:command@example.org'),
      Findings: '',
      'Last fetch': '',
      Service: 'mcptt',
      Document: adam.path,
    });
    const workbook = (await admin.roster({ organisation: NORTH }, 'xlsx')).file;
    expect((await readUsers(workbook)).sort()).toEqual([zoe.user, adam.user, stray.user].sort());
  });

  it("keeps every list and count to an operator's users", async () => {
    const desk = admin.as(DESK);
    const theirs = pathsOf([medic, medicVideo]);
    expect(await documents(desk, {})).toEqual(theirs);
    expect(await documents(desk, { q: 'example' })).toEqual(theirs);
    expect(await documents(desk, { organisation: NORTH })).toEqual([]);
    const overview = await desk.read('');
    expect(overview).toMatchObject({
      profiles: 2,
      disabled: 0,
      changesets: [{ documents: 2, delivery: { pending: 2 } }],
    });
    expect(overview.findings.items.map(({ id }) => id)).not.toContain('unknown-implicit-group');
    expect((await desk.all('finding', { id: 'unknown-implicit-group' })).items).toEqual([]);
    expect(await desk.read('group', { uri: FIRE_SOUTH })).toMatchObject({
      members: 1,
      document: null,
      disagreements: 0,
    });
    expect(pathsOf((await desk.all('changeset', { id: first })).items)).toEqual(theirs);
    expect(pathsOf((await desk.all('delivery', { changeset: first })).items)).toEqual(theirs);
    expect((await desk.roster({ all: true }, 'csv')).result.rows).toBe(2);
    expect((await desk.api('fleet/delivery', { document: zoe.path })).status).toBe(403);
    expect((await desk.api('fleet/difference', { changeset: first, document: zoe.path })).status).toBe(403);

    const addStorm = { kind: 'add-group', uri: STORM };
    expect((await desk.change({ users: [zoe.user] }, addStorm)).refused.obstacles).toMatchObject([{ kind: 'unknown' }]);
    expect((await desk.change({ organisation: NORTH }, addStorm)).refused.message).toContain(`mean "${SOUTH}"`);
    const foreign = (await admin.change({ organisation: NORTH }, addStorm)).result.changeset;
    expect((await desk.read('changesets')).items.map(({ id }) => id)).toEqual([first]);
    expect((await desk.undo(foreign)).refused.status).toBe(404);

    const mixed = (await admin.change({ all: true }, { ...addStorm, uri: 'sip:flood@example.org' })).result.changeset;
    expect((await desk.undo(mixed)).result.changed.sort()).toEqual(theirs);
    expect(await admin.text(zoe)).toContain('sip:flood@');
  });

  it("counts findings, also those that a write gives the user's other profiles", async () => {
    const having = async (id) => pathsOf((await admin.all('finding', { id })).items);
    const { items } = shapes.findingCounts.parse(await admin.read('findings'));
    expect(items.find(({ id }) => id === 'unknown-implicit-group')).toMatchObject({ documents: 1, profiles: 1 });

    const second = member(NORTH, 'mcptt-rel16', zoe.user, 2);
    await admin.store([second]);
    expect(await having('none-preselected')).toEqual(pathsOf([zoe, second]));
    await admin.store([{ ...second, xml: preselected(second.xml) }]);
    expect(await having('none-preselected')).toEqual([]);
    await admin.store([second]);
    expect((await admin.read('finding', { id: 'none-preselected' })).total).toBe(2);
    await admin.store([{ path: second.path }]);
    expect(await having('none-preselected')).toEqual([]);
  });
});
