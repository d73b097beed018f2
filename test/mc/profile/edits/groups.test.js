import { describe, expect, it } from 'vitest';
import { validate } from '../../../../src/mc/profile/check/validate.js';
import { changed, completeProfile, EDITIONS, profile } from '../../../support/profiles.js';
import { edited, FORMS, meaning } from './edited.js';

const [uri, name] = ['sip:rescue@example.org;a=1&b', 'Search & <Rescue>'];
const NORTH = 'sip:fire-north@example.org';
const add = (network = 'on') => ({ kind: 'add-group', network, uri, name });
const remove = (id, network = 'on') => ({ kind: 'remove-group', network, uri: id });
const groupsOf = (xml, side = 'on') => meaning(xml).groups.filter(({ network }) => network === side);
const findingsOf = (xml) => validate(xml).findings.map(({ id }) => id);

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
