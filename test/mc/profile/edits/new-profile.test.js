import { expect, it } from 'vitest';
import { validate } from '../../../../src/mc/profile/check/validate.js';
import { newProfile } from '../../../../src/mc/profile/edits/new-profile.js';
import { applied, findingsOf, meaning } from './edited.js';

const name = `Zoé <"&'>\n{{x}}`;
const groups = Array.from({ length: 12 }, (_, at) => ({ uri: `sip:g${at}@example.org;a=1&b`, implicit: at > 0 }));
const asked = (service) => ({
  service,
  user: 'sip:zoe@example.org;a="1"',
  name,
  organisation: 'Fire & Rescue',
  groups: [{ ...groups[0], name: 'Command' }, ...groups.slice(1)],
  emergencyGroup: groups[0].uri,
  emergencyContact: { uri: 'sip:dispatch@example.org', name: 'Dispatch' },
  index: 3,
});

it.each([
  ['mcptt', 'rel13'],
  ['mcptt', 'rel16'],
  ['mcptt', 'rel19'],
  ['mcvideo', 'rel19'],
  ['mcdata', 'rel17'],
  ['mcdata', 'rel19'],
])('has no findings as %s %s', (service, edition) => {
  const verdict = validate(newProfile(asked(service)), { editions: { [service]: [edition] } });
  expect(verdict).toMatchObject({ valid: true, edition, findings: [] });
});

it.each(['mcptt', 'mcvideo', 'mcdata'])('means what was asked in %s', (service) => {
  const xml = newProfile(asked(service));
  const explanation = meaning(xml);
  expect(explanation).toMatchObject({
    user: { uri: 'sip:zoe@example.org;a="1"', name: name.replace('\n', ' ') },
    organisation: 'Fire & Rescue',
    index: 3,
    enabled: true,
    groups,
  });
  const allowed = explanation.emergency.filter((route) => route.allowed);
  expect(allowed.length).toBeGreaterThanOrEqual(4);
  for (const { kind, targets } of allowed) {
    expect(targets.map((target) => target.name)).toEqual([kind.includes('private') ? 'Dispatch' : 'Command']);
  }
  expect(explanation.permissions['allow-regroup']).toEqual({ value: false, source: 'rule' });
  expect(findingsOf(applied(xml, { kind: 'add-group', uri: 'sip:storm@example.org' }))).toEqual([]);
});
