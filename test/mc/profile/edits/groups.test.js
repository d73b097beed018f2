import { describe, expect, it } from 'vitest';
import { readProfile } from '../../../../src/mc/profile/check/read-profile.js';
import { applyEdits } from '../../../../src/mc/profile/edits/edit.js';
import { changed, completeProfile, EDITIONS, profile } from '../../../support/profiles.js';
import { applied, edited, findingsOf, FORMS, groupsOf, meaning } from './edited.js';

const [uri, name] = ['sip:rescue@example.org;a=1&b', 'Search & <Rescue>'];
const NORTH = 'sip:fire-north@example.org';
const add = (network = 'on') => ({ kind: 'add-group', network, uri, name });
const remove = (id, network = 'on') => ({ kind: 'remove-group', network, uri: id });

describe.each(EDITIONS)('%s', (edition) => {
  const { xml } = profile(edition);

  describe.each(Object.entries(FORMS))('%s', (_, form) => {
    it.each([
      ['the fixture', xml],
      ['the complete sample', completeProfile(edition)],
    ])('adds a group like the last to %s, and removes it without a trace', (_, sample) => {
      const before = groupsOf(form(sample));
      const added = edited(form(sample), add());
      const { servers, priority } = before.at(-1);
      expect(groupsOf(added)).toMatchObject([...before, { uri, name, servers, priority, implicit: false }]);
      expect(meaning(added)).toMatchObject({ edition: meaning(sample).edition, areas: meaning(sample).areas });
      expect(findingsOf(added)).toEqual(findingsOf(sample));
      expect(edited(added, remove(uri))).toBe(form(sample));
    });
  });

  it('removes the first group with its implicit affiliation, and the others keep their servers', () => {
    const removed = edited(xml, remove('SIP:fire-north@EXAMPLE.org'));
    expect(groupsOf(removed)).toEqual(groupsOf(xml).slice(1));
    expect(findingsOf(removed)).not.toContain('unknown-implicit-group');
    expect(findingsOf(removed)).not.toContain('parallel-list-length');
  });

  it('affiliates implicitly, also where the list has gone', () => {
    const implicit = (id, value) => ({ kind: 'implicit', uri: id, implicit: value });
    const implicitIn = (text) => groupsOf(text).flatMap((group) => (group.implicit ? group.uri : []));
    const both = edited(xml, add(), implicit(NORTH, true), implicit(uri, true));
    expect(implicitIn(both)).toEqual([NORTH, uri]);
    expect(findingsOf(both)).toEqual(findingsOf(xml));
    const none = edited(both, implicit(NORTH, false), implicit(uri, false));
    expect(none).not.toContain('ImplicitAffiliations');
    expect(implicitIn(edited(none, implicit(uri, true)))).toEqual([uri]);
  });

  it('creates <OffNetwork> for the first off-network group', () => {
    const added = edited(xml.replace(/<OffNetwork [^]*<\/OffNetwork>/, ''), add('off'));
    expect(groupsOf(added, 'off')).toMatchObject([{ uri, name }]);
    expect(groupsOf(added)).toEqual(groupsOf(xml));
  });

  it('gives a profile without groups its first, and then a second like it', () => {
    const all = meaning(xml).groups.map((group) => ({ kind: 'remove-group', uri: group.uri }));
    const bare = applied(xml, ...all);
    expect(meaning(bare).groups).toEqual([]);
    const added = applied(bare, { ...add(), implicit: true }, { kind: 'add-group', uri: NORTH });
    expect(groupsOf(added)).toMatchObject([
      { uri, name, implicit: true },
      { uri: NORTH, implicit: false },
    ]);
    const isOfGroups = (id) =>
      !/^unknown-emergency-group$|OffNetwork|GroupInfo\/entry|^missing:(GMS|IDMS|KMS|Rel)/.test(id);
    expect(findingsOf(added).filter(isOfGroups)).toEqual([]);
  });

  it('is left alone if it is already so', () => {
    const before = readProfile(xml);
    const edits = [
      { kind: 'add-group', uri: 'SIP:fire-north@EXAMPLE.org', name: 'Fire North', implicit: true },
      { kind: 'remove-group', uri },
      { kind: 'replace-group', uri, with: NORTH },
      { kind: 'status', enabled: true },
      { kind: 'add-group', uri },
      { kind: 'remove-group', uri },
    ];
    expect(applyEdits(before, edits, 0)).toBe(before);
  });

  it('gives a group that it has the new name, and the implicit affiliation', () => {
    const renamed = applied(xml, add(), { kind: 'add-group', uri, name: 'Rescue', implicit: true });
    expect(groupsOf(renamed).slice(groupsOf(xml).length)).toMatchObject([{ uri, name: 'Rescue', implicit: true }]);
  });

  it('replaces a group wherever it is named, and nothing else', () => {
    for (const sample of [xml, completeProfile(edition)]) {
      const replace = { kind: 'replace-group', uri: NORTH, with: 'sip:storm@example.org' };
      expect(applied(sample, replace)).toBe(changed(sample, new RegExp(NORTH, 'g'), replace.with));
    }
  });

  it('merges a group into one that it has', () => {
    const merged = applied(xml, { ...add(), implicit: true }, { kind: 'replace-group', uri: NORTH, with: uri });
    expect(merged).not.toMatch(/fire-north|Fire North/);
    expect(groupsOf(merged)).toMatchObject([...groupsOf(xml).slice(1), { uri, name, implicit: true }]);
    expect(findingsOf(merged)).toEqual(findingsOf(xml));
  });

  it('refuses a group twice, and the removal of one that is not there', () => {
    expect(() => edited(xml, add(), add())).toThrow('is already among the on-network groups');
    expect(() => edited(xml, remove(uri))).toThrow('is not among the on-network groups');
  });
});

describe("Rel-16's parallel lists", () => {
  const { xml } = profile('mcptt-rel16');
  const priorities = (text, side) => groupsOf(text, side).map(({ priority }) => priority);

  it('lose the item in the middle', () => {
    expect(priorities(edited(xml, remove('sip:fire-south@example.org')))).toEqual([10, 30]);
  });

  it('grow on the side that gets the group', () => {
    const added = edited(xml, add('off'));
    expect([priorities(added, 'off'), priorities(added, 'on')]).toEqual([
      [10, 10],
      [10, 20, 30],
    ]);
  });

  it('give no other group a value where a list is short', () => {
    expect(priorities(edited(changed(xml, '<Priority>30</Priority>', ''), add()))).toEqual([10, 20, null, null]);
  });
});

it("keeps Rel-13's priorities beside the groups", () => {
  const result = applied(profile('mcptt-rel13').xml, add(), remove('sip:fire-south@example.org'));
  expect(groupsOf(result).map(({ priority }) => priority)).toEqual([10, 30, 30]);
});

it('does not take the user for a group that is to be replaced', () => {
  const { xml, user } = profile('mcptt-rel16');
  expect(() => applied(xml, { kind: 'replace-group', uri: user, with: uri })).toThrow("is the profile's user");
});

it('receives no more video from a group that is removed', () => {
  const [{ uri: mandatory }] = meaning(completeProfile('mcvideo-rel14')).lists.find(
    ({ id }) => id === 'mandatory-video',
  ).entries;
  const removed = applied(completeProfile('mcvideo-rel14'), { kind: 'remove-group', uri: mandatory });
  expect(removed).not.toContain(mandatory);
});

it.each(EDITIONS)('renames a group that is replaced by itself in %s', (edition) => {
  const renamed = applied(profile(edition).xml, { kind: 'replace-group', uri: NORTH, with: NORTH, name: 'Nord' });
  expect(groupsOf(renamed).find((group) => group.uri === NORTH).name).toBe('Nord');
});

it('does not put a group in the place of the user who gets private emergency calls', () => {
  const replace = { kind: 'replace-group', uri: 'sip:dispatch@example.org', with: NORTH };
  expect(() => applied(profile('mcptt-rel19').xml, replace)).toThrow('is a user who gets emergency calls');
});
