import { describe, expect, it } from 'vitest';
import { readProfile } from '../../../../src/mc/profile/check/read-profile.js';
import { applyEdits } from '../../../../src/mc/profile/edits/edit.js';
import { lostTargets } from '../../../../src/mc/profile/edits/lost-targets.js';
import { changed, completeProfile, EDITIONS, profile } from '../../../support/profiles.js';
import { applied, findingsOf, meaning, NOW } from './edited.js';

const [STORM, COMMAND] = ['sip:storm@example.org', 'sip:command@example.org'];
const add = { kind: 'add-group', uri: STORM, name: 'Storm' };
const aim = { kind: 'emergency-group', uri: STORM };
const reaches = (xml) => Object.fromEntries(meaning(xml).emergency.map((route) => [route.kind, route.reaches]));

function lost(xml, ...edits) {
  const before = readProfile(xml);
  return lostTargets(before, applyEdits(before, edits, NOW), NOW);
}

const CALL = 'emergency-group-call';
const ALERT = 'emergency-alert';
// The draft's alert goes to users, and MCVideo Rel-14 has no targets.
const WITH_TARGETS = EDITIONS.filter((edition) => edition !== 'mcvideo-rel14');

describe.each(WITH_TARGETS)('%s', (edition) => {
  const xml = completeProfile(edition);
  const kinds = edition === 'mcptt-rel13-draft' ? [CALL] : [CALL, ALERT];

  it('sends the emergency call and the alert to the group, by its name, and changes no other route', () => {
    const result = applied(xml, add, aim);
    const expected = Object.fromEntries(kinds.map((kind) => [kind, `Storm (${STORM})`]));
    expect(reaches(result)).toEqual({ ...reaches(xml), ...expected });
    expect(findingsOf(result)).toEqual(findingsOf(xml));
    expect(applied(result, aim)).toBe(result);
    expect(lost(xml, add, aim)).toEqual([]);
  });

  it('names each call and alert that would go to a stranger', () => {
    const sentences = kinds.map(() => expect.stringContaining(`would go to "${STORM}", which would not be among`));
    expect(lost(xml, aim)).toEqual(sentences);
    expect(lost(applied(xml, add, aim), { kind: 'remove-group', uri: STORM })).toEqual(sentences);
    expect(lost(applied(xml, add, aim), { kind: 'replace-group', uri: STORM, with: 'sip:x@example.org' })).toEqual([]);
  });

  it('does not blame a change for what was wrong before', () => {
    expect(lost(applied(xml, aim), { kind: 'status', enabled: false })).toEqual([]);
  });
});

it('says that MCVideo Rel-14 has no emergency group', () => {
  expect(() => applied(profile('mcvideo-rel14').xml, aim)).toThrow('mcvideo rel14 has no place for an emergency group');
});

describe('in MCPTT', () => {
  const { xml } = profile('mcptt-rel16');
  const toUser = changed(
    xml,
    /(<EmergencyAlert>[^]*?)DedicatedGroup([^]*?)sip:command/,
    '$1UsePreConfigured$2sip:chief',
  );
  const untargeted = changed(xml, /<MCPTT-group-call>[^]*<\/MCPTT-group-call>/, '');

  it('overrides the selected group', () => {
    const selected = changed(xml, /DedicatedGroup/g, 'UseCurrentlySelectedGroup');
    expect(applied(selected, { kind: 'emergency-group', uri: COMMAND })).toBe(xml);
  });

  it('leaves an alert that goes to a user', () => {
    expect(reaches(applied(toUser, add, aim))).toEqual({ ...reaches(toUser), [CALL]: `Storm (${STORM})` });
    expect(lost(toUser, { kind: 'remove-group', uri: COMMAND })).toEqual([expect.stringContaining('group call')]);
  });

  it('writes the targets that are missing', () => {
    expect(reaches(applied(untargeted, add, aim))).toMatchObject({
      [CALL]: `Storm (${STORM})`,
      [ALERT]: `Storm (${STORM})`,
    });
  });

  it('objects to allowing a call that has no target', () => {
    const allow = (value) => ({ kind: 'permission', name: 'allow-emergency-group-call', value });
    expect(lost(applied(untargeted, allow(false)), allow(true))).toEqual([
      'The emergency group call would be allowed, but the profile names no group for it.',
    ]);
  });

  it('objects to a target that stays only off-network', () => {
    const both = applied(xml, { kind: 'add-group', network: 'off', uri: COMMAND });
    expect(lost(both, { kind: 'remove-group', network: 'on', uri: COMMAND })[0]).toContain('on-network groups');
  });
});

it.each(['mcptt-rel13', 'mcptt-rel16', 'mcdata-rel17', 'mcdata-rel19'])(
  'objects to a new target that is only off-network in %s',
  (edition) => {
    const { xml } = profile(edition);
    const aimOff = { kind: 'emergency-group', uri: 'sip:fireground@example.org' };
    expect(lost(xml, aimOff)[0]).toContain('on-network groups');
    expect(lost(applied(xml, aimOff), { kind: 'status', enabled: false })).toEqual([]);
  },
);
