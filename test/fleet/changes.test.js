import { describe, expect, it } from 'vitest';
import { changeResult } from '../../src/http/api/fleet/shapes.js';
import { node } from '../support/client.js';
import { EDITIONS, profile } from '../support/profiles.js';
import {
  DESK,
  edited,
  fleetOf,
  issuer,
  member,
  newOrganisation,
  onBothStores,
  pathsOf,
  SOUTH,
  STORM,
  withStrayAffiliation,
} from './scene.js';

const addStorm = { kind: 'add-group', uri: STORM, name: 'Storm & <flood>' };
const disable = { kind: 'status', enabled: false };
const rename = (admin, { path }, name) => admin.put(node(path, '*/Name'), `<Name>${name}</Name>`);

onBothStores(
  (admin) => {
    async function brigade(size) {
      const organisation = newOrganisation();
      const members = Array.from({ length: size }, () => member(organisation));
      return { organisation, members, changeset: await admin.store(members) };
    }

    describe('a change', () => {
      it('tells which services the token does not reach, and refuses to select one of them', async () => {
        const voice = member(SOUTH);
        await admin.store([voice, member(SOUTH, 'mcvideo-rel19', voice.user)]);
        const desk = fleetOf(admin, issuer.tokenOf(DESK, { scope: '3gpp:mc:ptt_config_management_service' }));
        const { result } = await desk.change({ users: [voice.user] }, disable);
        expect(result).toMatchObject({ changed: [voice.path], outOfScope: ['mcvideo', 'mcdata'] });
        expect((await desk.undo(result.changeset)).result.outOfScope).toEqual(['mcvideo', 'mcdata']);
        const { refused } = await desk.change({ service: 'mcvideo' }, disable);
        expect(refused).toMatchObject({ status: 403, message: expect.stringContaining('video_config_management') });
      });

      it('is previewed, stored once and undone byte for byte, in every edition', async () => {
        const all = EDITIONS.map((edition) => profile(edition));
        await admin.store(all);
        const selection = { users: all.map(({ user }) => user) };

        const preview = (await admin.change(selection, addStorm, { dryRun: true })).result;
        expect(changeResult.parse(preview)).toMatchObject({ changeset: null, changed: all.map(({ path }) => path) });
        expect(preview.samples).toHaveLength(EDITIONS.length);
        for (const { diff } of preview.samples) expect(diff).toMatch(/^\+.*sip:storm@example\.org/m);
        expect(await admin.text(all[0])).toBe(all[0].xml);

        const { changeset } = (await admin.change(selection, addStorm, { message: 'Storm warning' })).result;
        for (const one of all) expect(await admin.text(one)).toContain('Storm &amp; &lt;flood');
        expect((await admin.change(selection, addStorm)).result).toMatchObject({
          changeset: null,
          changed: [],
          unchanged: all.length,
        });
        expect((await admin.read('changesets')).items[0]).toEqual({
          id: changeset,
          time: expect.stringMatching(/Z$/),
          caller: 'admin-token',
          message: 'Storm warning',
          documents: all.length,
        });

        expect((await admin.undo(changeset)).result.changeset).toBe(changeset + 1);
        for (const one of all) expect(await admin.text(one)).toBe(one.xml);
      });

      it('keeps a byte order mark and Windows line ends', async () => {
        const plain = member(newOrganisation());
        const saved = { ...plain, xml: `\uFEFF${plain.xml.replaceAll('\n', '\r\n')}` };
        await admin.store([saved]);
        await admin.change({ users: [saved.user] }, disable);
        expect(await admin.text(saved)).toBe(edited(saved, '<Status>true', '<Status>false').xml);
      });

      it('selects by exact matches, combined with "and"', async () => {
        const organisation = newOrganisation();
        const [plain, video] = [member(organisation), member(organisation, 'mcvideo-rel14')];
        const stray = withStrayAffiliation(member(organisation));
        const longer = member(`${organisation} North`);
        await admin.store([plain, video, stray, longer]);
        const selected = async (selection) =>
          (await admin.change(selection, disable, { dryRun: true })).result.changed.sort();

        expect(await selected({ organisation })).toEqual(pathsOf([plain, video, stray]));
        expect(await selected({ organisation, service: 'mcvideo' })).toEqual([video.path]);
        expect(await selected({ organisation, finding: 'unknown-implicit-group' })).toEqual([stray.path]);
        expect(await selected({ organisation, group: 'sip:fire-south@EXAMPLE.org', service: 'mcptt' })).toHaveLength(2);
        expect(await selected({ organisation, group: 'sip:fire@example.org' })).toEqual([]);
        expect(await selected({ organisation, users: [plain.user, longer.user, plain.user] })).toEqual([plain.path]);
        expect(await selected({ documents: [plain.path, video.path], except: [video.path] })).toEqual([plain.path]);
        expect(await selected({ users: [] })).toEqual([]);
      });

      it('refuses what selects nothing by mistake, and edits that cannot be meant', async () => {
        const { organisation, members } = await brigade(1);
        const cause = async (...args) => (await admin.change(...args)).refused.message;
        const set = (name, value) => ({ kind: 'permission', name, value });

        expect(await cause({ except: [] }, disable)).toContain('The selection is empty');
        expect(await cause({ organisation: organisation.toLowerCase() }, disable)).toContain(`mean "${organisation}"?`);
        expect(await cause({ finding: 'unknown-implicit' }, disable)).toContain('mean unknown-implicit-group?');
        expect(await cause({ organisation }, set('allow-regrup', true))).toContain('mean allow-regroup?');
        expect(await cause({ organisation }, [disable, { ...disable, enabled: true }])).toContain('disable; enable');
        expect(await cause({ organisation }, { kind: 'add-group', uri: 'storm' })).toContain('give a URI');

        const selection = { users: [members[0].user, 'sip:nobody@example.org'] };
        const unknown = [expect.objectContaining({ subject: 'sip:nobody@example.org', kind: 'unknown' })];
        expect((await admin.change(selection, disable)).refused.obstacles).toEqual(unknown);
        expect(await admin.text(members[0])).toBe(members[0].xml);
        expect((await admin.change(selection, disable, { skipUnknown: true })).result).toMatchObject({
          changed: [members[0].path],
          overridden: unknown,
        });
      });

      it('stores nothing if one profile cannot take the edit, and names it even when forced', async () => {
        const organisation = newOrganisation();
        const [voice, data] = [member(organisation), member(organisation, 'mcdata-rel17')];
        await admin.store([voice, data]);
        const edit = { kind: 'permission', name: 'allow-imminent-peril-change', value: true };
        const { refused } = await admin.change({ organisation }, [disable, edit], { force: true });
        expect(refused.obstacles).toEqual([
          { subject: data.path, kind: 'failed', message: expect.stringContaining(edit.name) },
        ]);
        expect(await admin.text(voice)).toBe(voice.xml);
      });

      it('leaves an emergency call without a target only by force, and then shows the new finding', async () => {
        const { organisation, members } = await brigade(2);
        const remove = { kind: 'remove-group', uri: 'sip:command@example.org' };
        const { refused } = await admin.change({ organisation }, remove);
        expect(refused.obstacles.map(({ subject }) => subject).sort()).toEqual(pathsOf(members));
        expect(refused.obstacles[0]).toMatchObject({ kind: 'emergency', message: expect.stringContaining(remove.uri) });
        expect(await admin.text(members[0])).toBe(members[0].xml);

        const mended = [remove, { kind: 'emergency-group', uri: STORM }, addStorm];
        expect((await admin.change({ organisation }, mended, { dryRun: true })).result.findings).toEqual([]);
        const { result } = await admin.change({ organisation }, remove, { force: true });
        expect(result.findings).toMatchObject([{ id: 'unknown-emergency-group', documents: 2 }]);
        expect((await admin.change({ organisation }, disable)).result.findings).toEqual([]);
      });

      it('goes over several pages, up to its limit', async () => {
        const { organisation, members } = await brigade(140);
        const { changeset, changed } = (await admin.change({ organisation }, disable)).result;
        expect(changed.sort()).toEqual(pathsOf(members));
        expect((await admin.undo(changeset)).result.changed).toHaveLength(140);
        await brigade(1);
        expect((await admin.change({ all: true }, disable)).refused).toMatchObject({ status: 413 });
      });

      it('is found by its key, which stores only once', async () => {
        const { organisation } = await brigade(1);
        const key = 'a-key-of-the-client';
        expect((await admin.read('changesets', { key })).items).toEqual([]);
        const { changeset } = (await admin.change({ organisation }, disable, { key })).result;
        expect((await admin.read('changesets', { key })).items).toMatchObject([{ id: changeset, message: 'disable' }]);
        expect((await admin.change({ organisation }, addStorm, { key })).refused.message).toContain(`${changeset}.`);
      });
    });

    describe('an undo', () => {
      it('deletes what a batch created, and brings back what it replaced or deleted', async () => {
        const { members } = await brigade(2);
        const [replaced, deleted, created] = [...members, member(newOrganisation())];
        const id = await admin.store([edited(replaced, '>Alice<', '>Alicia<'), { path: deleted.path }, created]);
        const effects = (await admin.all('changeset', { id })).items.map(({ document, effect }) => [document, effect]);
        expect(Object.fromEntries(effects)).toEqual({
          [replaced.path]: 'changed',
          [deleted.path]: 'deleted',
          [created.path]: 'created',
        });
        const { diff } = await admin.read('difference', { changeset: id, document: replaced.path });
        expect(diff.match(/^[+-] .*/gm).map((line) => line.replaceAll(' ', ''))).toEqual([
          '-<display-name>Alice</display-name>',
          '+<display-name>Alicia</display-name>',
        ]);

        await admin.undo(id);
        expect([await admin.text(replaced), await admin.text(deleted)]).toEqual([replaced.xml, deleted.xml]);
        expect((await admin.get(created.path)).status).toBe(404);
      });

      it('names what has changed since, and skips it on request', async () => {
        const { organisation, members } = await brigade(2);
        const [later, untouched] = members;
        const { changeset } = (await admin.change({ organisation }, disable)).result;
        await rename(admin, later, 'Later');
        expect((await admin.undo(changeset)).refused.obstacles).toMatchObject([
          { subject: later.path, kind: 'changed' },
        ]);
        expect(await admin.text(untouched)).toContain('<Status>false');

        expect((await admin.undo(changeset, { skipChanged: true })).result.changed).toEqual([untouched.path]);
        expect(await admin.text(untouched)).toBe(untouched.xml);
        expect(await admin.text(later)).toMatch(/<Name>Later[^]*<Status>false/);
      });

      it('goes back changeset by changeset, as far as revisions are kept', async () => {
        const { organisation, members } = await brigade(1);
        const ids = [];
        for (const edit of [disable, addStorm, { ...addStorm, uri: 'sip:flood@example.org' }])
          ids.unshift((await admin.change({ organisation }, edit)).result.changeset);
        await admin.undo(ids[0]);
        await admin.undo(ids[1]);
        expect(await admin.text(members[0])).toBe(edited(members[0], '<Status>true', '<Status>false').xml);
        expect((await admin.undo(ids[2])).refused.obstacles).toMatchObject([{ kind: 'not-kept' }]);
        expect((await admin.undo(99_999)).refused.status).toBe(404);
      });
    });

    it('lists the changesets newest first, page by page', async () => {
      const ids = [(await brigade(1)).changeset, (await brigade(1)).changeset, (await brigade(1)).changeset];
      const first = await admin.read('changesets', { limit: 2 });
      const second = await admin.read('changesets', { limit: 1, before: first.next });
      expect([...first.items, ...second.items].map(({ id }) => id)).toEqual(ids.reverse());
    });
  },
  { limits: { revisions: 4, batchDocuments: 140 } },
);
