import { expect, it } from 'vitest';
import { validate } from '../../../../src/index.js';
import { sampleGroup, whole, withValue } from '../../../support/configurations.js';
import { changed } from '../../../support/profiles.js';

const { xml } = sampleGroup('command');
const idsIn = (text) => validate(text).findings.map(({ id }) => id);
const withMembers = (...uris) =>
  changed(xml, '</list>', `${uris.map((uri) => `<entry uri="${uri}"/>`).join('')}</list>`);

it.each(['command', 'fire-north', 'fire-south', 'fireground'])('finds nothing in the sample %s', (name) => {
  expect(validate(sampleGroup(name).xml, { strict: true })).toMatchObject({
    valid: true,
    auid: 'org.openmobilealliance.groups',
  });
});

it.each([
  ['a priority above 255', withValue(xml, 'mc:user-priority', '256')],
  ['a permission that is no truth value', withValue(xml, 'join-handling', 'yes')],
  ['a permission in the policy namespace', xml.replaceAll('join-handling', 'cp:join-handling')],
  ['a member without a URI', changed(xml, '<entry uri="sip:carol@example.org">', '<entry>')],
  ['an encoding without a name', changed(xml, ' name="AMR-WB"', '')],
  ['an empty list of services', withValue(xml, 'oma:supported-services', '')],
])('takes %s with a finding, and refuses it when strict', (_, broken) => {
  expect(idsIn(broken)).toEqual(['group-schema']);
  expect(validate(broken, { strict: true }).problems).toMatchObject([{ condition: 'schema-validation-error' }]);
});

it('finds a member who stands twice, however the ID is spelt', () => {
  expect(idsIn(withMembers('SIP:alice@EXAMPLE.org'))).toEqual(['repeated-member']);
  expect(idsIn(withMembers('tel:+1-555-0100', 'tel:+15550100'))).toEqual(['repeated-member']);
  expect(idsIn(changed(xml, 'mcdata-id uri="sip:erin', 'mcdata-id uri="sip:alice'))).toEqual(['repeated-member']);
  expect(idsIn(withMembers('sip:Alice@example.org'))).toEqual([]);
});

it('asks for a maximum duration only where members are invited', () => {
  const endless = changed(xml, whole('mc:on-network-maximum-duration'), '');
  expect(idsIn(endless)).toEqual(['invitation-without-duration']);
  expect(idsIn(withValue(endless, 'mc:on-network-invite-members', 'false'))).toEqual([]);
});

it.each([
  [changed(xml, whole('list-service'), ''), /lacks <list-service>/],
  [changed(xml, whole('list-service'), '$&<list-service uri="sip:b@example.org"/>'), /has one <list-service>/],
  [changed(xml, 'sip:command@example.org', ' '), /give the group ID/],
  ['<list xmlns="urn:oma:xml:poc:list-service"/>', /where <group> in the namespace/],
])('refuses what has no single group ID (%#)', (broken, reason) => {
  expect(validate(broken)).toMatchObject({ valid: false, problems: [{ message: expect.stringMatching(reason) }] });
});
