import { expect, it } from 'vitest';
import { judgeProfile } from '../../../../src/mc/profile/check/judge.js';
import { withFile } from '../../../../src/mc/profile/check/read-profile.js';
import { changed, profile } from '../../../support/profiles.js';

const summaryOf = (xml, rules = {}) => withFile(xml, (root, validate) => judgeProfile(root, validate, rules)).summary;
const { xml } = profile('mcptt-rel16');

it('names each emergency group once, and no user', () => {
  const toUser = changed(
    xml,
    /(<EmergencyAlert>[^]*?)DedicatedGroup([^]*?sip:)command/,
    '$1UsePreConfigured$2dispatch',
  );
  for (const text of [xml, toUser])
    expect(summaryOf(text).emergencyGroups).toEqual(['sip:command@example.org', 'sip:fire-north@example.org']);
});

it('has the id of every finding, also past the first hundred', () => {
  const empty = '<PrivateCallURI><uri-entry/></PrivateCallURI>'.repeat(150);
  const many = changed(changed(xml, '<PrivateCallList>', `$&${empty}`), /<MissionCriticalOrganization>.*/, '');
  for (const strict of [false, true])
    expect(summaryOf(many, { strict }).findings).toEqual(['invalid-id', 'missing:Common/MissionCriticalOrganization']);
});

it('is made of a profile that is not valid, too', () => {
  expect(summaryOf(changed(xml, '>4660337<', '>51.5<'))).toMatchObject({
    edition: 'rel16',
    enabled: true,
    findings: ['invalid'],
  });
});
