import { describe, expect, it } from 'vitest';
import { validate } from '../../../../../src/index.js';
import { CROSS_CHECKS } from '../../../../../src/mc/profile/check/findings/findings.js';
import { node } from '../../../../support/client.js';
import { changed, completeProfile, preselected, profile } from '../../../../support/profiles.js';
import { serve, serveAll } from '../../../../support/server.js';

const IMPLICIT = /(<ImplicitAffiliations[^]*?sip:)fire-north/;
const ALIASES = '<FunctionalAliasList><entry index="1"><uri-entry>sip:a@b</uri-entry></entry></FunctionalAliasList>';
const range = (name) => `<${name}><Minimum${name}>1</Minimum${name}><Maximum${name}>2</Maximum${name}></${name}>`;
const CASES = [
  [
    'parallel-list-length',
    'mcptt-rel16',
    /<entry index="3">\s*<uri-entry>https:\/\/kms[^]*?<\/entry>/,
    '',
    /<KMS-URI> has 2 items for 3/,
  ],
  [
    'parallel-list-length',
    'mcptt-rel16',
    '<Priority>10</Priority>',
    '$&$&',
    /RelativePresentationPriority> has 2 items for 1/,
  ],
  ...['mcptt-rel16', 'mcptt-rel19', 'mcvideo-rel14', 'mcvideo-rel19', 'mcdata-rel17', 'mcdata-rel19'].flatMap(
    (edition) => [
      ['unknown-implicit-group', edition, IMPLICIT, '$1fireground', /sip:fireground/],
      [
        'too-many-implicit-affiliations',
        edition,
        /(<MaxAffiliationsNc?2>)8/,
        '$10',
        /1 implicit affiliations, but <MaxAff\w+> is 0/,
      ],
    ],
  ),
  ['unknown-emergency-group', 'mcptt-rel16', 'sip:command', 'sip:nobody', /emergency group call goes to "sip:nobody/],
  ['unknown-emergency-group', 'mcdata-rel17', 'sip:command', 'sip:nobody', /emergency alert goes to "sip:nobody/],
  ['repeated-group', 'mcptt-rel16', 'sip:fire-south@example.org', 'sip:command@EXAMPLE.org', /sip:command/],
  [
    'misplaced-entry-info',
    'mcptt-rel16',
    '"DedicatedGroup"',
    '"LocallyDetermined"',
    /Use DedicatedGroup or UseCurrently/,
  ],
  ['misplaced-entry-info', 'mcdata-rel17', '"UsePreConfigured"', '"DedicatedGroup"', /Use UsePreConfigured or Locally/],
  [
    'misplaced-entry-info',
    'mcptt-rel13-draft',
    '"DedicatedImminentPerilGroup"',
    '"DedicatedEmergencyGroup"',
    /imminent peril/,
  ],
  [
    'invalid-id',
    'mcptt-rel16',
    'sip:bob@example.org',
    'bob@example.org',
    /"bob@example.org" in <PrivateCallURI> is no URI/,
  ],
  ['invalid-id', 'mcdata-rel17', 'sip:dispatch@example.org', ' ', /in <MCData-ID> is empty/],
  [
    'repeated-index',
    'mcptt-rel16',
    '<PrivateCallURI index="2">',
    '<PrivateCallURI index=" 1">',
    /Another <PrivateCallURI>/,
  ],
  [
    'speed-range',
    'mcdata-rel17',
    '</PolygonArea>',
    '$&<anyExt><Speed><MinimumSpeed>10</MinimumSpeed><MaximumSpeed>9</MaximumSpeed></Speed></anyExt>',
    /10 is above/,
  ],
  ['draft-priority-range', 'mcptt-rel13-draft', '<Priority>5', '<Priority>8', /0 to 7/],
  ['draft-recipient-uri', 'mcptt-rel13-draft', 'sip:dispatch', 'mailto:dispatch', /sip: or tel:/],
  ['discovery-group-length', 'mcdata-rel17', '00A1B2', '00A1', /6 hexadecimal/],
  ['unknown-permission', 'mcvideo-rel14', /allow-push-video/g, 'allow-push-vidoe', /Did you mean allow-push-video\?/],
  [
    'permission-namespace',
    'mcvideo-rel14',
    '<allow-push-video>',
    '<allow-push-video xmlns="urn:3gpp:mcptt:user-profile:1.0">',
    /Put it in urn:3gpp:ns:mcvideo/,
  ],
  [
    'misplaced-permission',
    'mcptt-rel16',
    '</FunctionalAliasList>',
    '$&<allow-regroup>true</allow-regroup>',
    /into <actions>/,
  ],
  ['parallel-list-length', 'mcptt-rel13', /<RelativePresentationPriority>30.*/, '', /Priority> has 2 items for 3/],
  [
    'renamed-permission',
    'mcvideo-rel14',
    '</cp:actions>',
    '<allow-offnetwork>0</allow-offnetwork>$&',
    /calls it <allow-off-network>/,
  ],
  [
    'renamed-permission',
    'mcvideo-rel19',
    '</cp:actions>',
    '<allow-off-network>0</allow-off-network>$&',
    /calls it <allow-offnetwork>/,
  ],
  [
    'misplaced-element',
    'mcptt-rel16',
    '</Common>',
    `<anyExt>${ALIASES}</anyExt>$&`,
    /into the <anyExt> of <OnNetwork>/,
  ],
  ['misplaced-element', 'mcptt-rel16', '</cp:actions>', `${ALIASES}$&`, /FunctionalAliasList> here/],
  [
    'misplaced-element',
    'mcptt-rel19',
    /<\/entry>\s*<\/ImplicitAffiliations>/,
    '<anyExt><RulesForAffiliation/></anyExt>$&',
    /<OnNetwork><MCPTTGroupInfo><entry>/,
  ],
  [
    'misplaced-element',
    'mcdata-rel17',
    '</Common>',
    '<anyExt><MaxAffiliationsN2>3</MaxAffiliationsN2></anyExt>$&',
    /no extension/,
  ],
  ['borrowed-element', 'mcptt-rel13', '</GroupServerInfo>', `$&${ALIASES}`, /another edition than rel13/],
  ['unknown-element', 'mcptt-rel16', /FunctionalAliasList/g, 'FunctionalAliases', /FunctionalAliases/],
];

describe('a cross-check', () => {
  const xdms = serveAll();

  it.each(CASES)(
    '%s is raised in %s, at a node and line that exist',
    async (id, edition, pattern, replacement, message) => {
      const sample = profile(edition);
      const xml = changed(sample.xml, pattern, replacement);
      const before = validate(sample.xml).findings.map((finding) => finding.id);
      const raised = validate(xml).findings.filter((finding) => !before.includes(finding.id));
      expect(raised).toMatchObject([
        { id, message: expect.stringMatching(message), clause: expect.stringContaining('§') },
      ]);

      expect((await xdms.put(sample.path, xml)).headers['xdms-findings']).toBe(String(before.length + 1));
      const found = await xdms.get(node(sample.path, raised[0].selector));
      expect(found).toHaveStatus(200);
      expect(
        xml
          .split('\n')
          .slice(raised[0].line - 1)
          .join('\n')
          .indexOf(found.text),
      ).toSatisfy((at) => at >= 0 && at < 100);
    },
  );

  it('has a case above, but for the one on names', () => {
    expect(new Set([...CASES.map(([id]) => id), 'unconventional-name'])).toEqual(
      new Set(CROSS_CHECKS.map(({ id }) => id)),
    );
  });

  it.each([
    ['mcptt-rel16', 'https://kms.example.org', ''],
    ['mcvideo-rel14', 'https://idms.example.org/token', ''],
    ['mcptt-rel16', '<PrivateCallProSeUser index="3">', '<PrivateCallProSeUser index="1">'],
    ['mcptt-rel16', '<PrivateCallURI index="1">', '<PrivateCallURI>'],
    ['mcptt-rel16', '</cp:actions>', '<v:allow-x xmlns:v="urn:v"/><allow-call-transfer>1</allow-call-transfer>$&'],
    // The draft does not ask for it.
    ['mcptt-rel19', /<PrivateEmergencyAlert>[^]*<\/PrivateEmergencyAlert>/, ''],
    // TS 24.483 §5.2.43G
    ['mcptt-rel16', /(<EmergencyAlert>[^]*?)DedicatedGroup([^]*?sip:)command/, '$1UsePreConfigured$2dispatch'],
    ['mcvideo-rel19', /(<EmergencyAlert>[^]*?)DedicatedGroup([^]*?sip:)command/, '$1LocallyDetermined$2dispatch'],
    // The Data Semantics clauses make these optional.
    ['mcptt-rel16', /<ExitSpecificArea>[^]*<\/ExitSpecificArea>/, ''],
    ['mcdata-rel17', /<EnterSpecificArea>[^]*<\/EnterSpecificArea>/, ''],
    ['mcdata-rel17', /<MCData-ID-KMSURI>[^]*?<\/MCData-ID-KMSURI>/g, ''],
    ['mcdata-rel17', /<\/entry>\s*<\/MCData-Group-ID>/, '<RulesForAffiliation/>$&'],
    ['mcdata-rel17', '</PolygonArea>', `$&${range('Speed')}${range('Heading')}`],
    ['mcdata-rel19', '</EllipsoidArcArea>', `$&${range('Heading')}`],
    ['mcdata-rel17', /<\/EnterSpecificArea>\s*<ExitSpecificArea>([^]*)<\/ExitSpecificArea>/, '$1</EnterSpecificArea>'],
  ])('finds nothing in %s with %s as "%s"', (edition, pattern, replacement) => {
    expect(validate(changed(profile(edition).xml, pattern, replacement))).toMatchObject({ valid: true, findings: [] });
  });

  const idsAt = async (path, xml) => {
    await xdms.put(path, xml);
    return (await xdms.api('findings', { document: path })).json.findings.map(({ id }) => id);
  };

  it('knows the conventional name and the ProfileName, and in the draft only the latter', async () => {
    const [current, named] = [profile('mcptt-rel16'), profile('mcptt-rel16')];
    expect(await idsAt(`${current.collection}mine.xml`, current.xml)).toEqual(['unconventional-name']);
    expect(await idsAt(`${named.collection}Day%20shift`, named.xml)).toEqual([]);
    const drafts = 'org.3gpp.mcptt.user-profile/users/sip:alice@example.org/';
    expect(await idsAt(`${drafts}day-shift`, completeProfile('mcptt-rel13-draft'))).toEqual([]);
    expect(await idsAt(`${drafts}mcptt-user-profile-1.xml`, completeProfile('mcptt-rel13-draft'))).toEqual([
      'unconventional-name',
    ]);
  });

  it('looks across a collection', async () => {
    const { path, collection, xml } = profile('mcptt-rel16');
    expect(await idsAt(path, xml)).toEqual([]);
    expect(await idsAt(`${collection}Day%20shift`, xml)).toEqual(['repeated-profile-index', 'none-preselected']);
    expect(await idsAt(path, preselected(xml))).toEqual(['repeated-profile-index']);
  });
});

it('refuses findings under strict, unless the settings turn them off', async () => {
  const xdms = await serve({ strict: true, ignoreFindings: ['missing:Common/UserAlias'] });
  const { path, xml, user } = profile('mcptt-rel16');
  const second = profile('mcptt-rel16', user, 2);
  expect(await xdms.put(path, changed(xml, IMPLICIT, '$1x'))).toConflict(
    'constraint-failure',
    /\[unknown-implicit-group\]/,
  );
  expect((await xdms.put(path, changed(xml, /<UserAlias>[^]*<\/UserAlias>/, ''))).headers['xdms-findings']).toBe('0');
  expect(await xdms.put(second.path, second.xml)).toConflict('constraint-failure', /\[none-preselected\]/);
});

it.each([
  ['mcptt-rel19', /<EmergencyAlert>[^]*?<\/EmergencyAlert>/, 'missing:MCPTT-group-call/EmergencyAlert'],
  ['mcptt-rel13', /<MCPTT-group-call>[^]*<\/MCPTT-group-call>/, 'missing:Common/MCPTT-group-call'],
  ['mcvideo-rel19', /<MaxAffiliationsN2>.*/, 'missing:OnNetwork/MaxAffiliationsN2'],
  ['mcdata-rel19', /<GroupEmergencyAlert>[^]*<\/GroupEmergencyAlert>/, 'missing:Common/GroupEmergencyAlert'],
])('applies to %s what other texts ask, and calls it second-hand', (edition, pattern, id) => {
  expect(validate(changed(profile(edition).xml, pattern, '')).findings).toMatchObject([
    { id, clause: expect.stringContaining('second-hand') },
  ]);
});

it('still takes the id of a finding that is no longer raised', async () => {
  const xdms = await serve({ ignoreFindings: ['missing:ListOfLocationCriteria/ExitSpecificArea'] });
  expect(await xdms.get('xcap-caps/global/index')).toHaveStatus(200);
});

it('lists a hundred findings, and counts them all', () => {
  const xml = changed(
    profile('mcvideo-rel14').xml,
    '<NotifyList>',
    `$&${'<entry><uri-entry>tel:1</uri-entry></entry>'.repeat(150)}`,
  );
  expect(validate(xml)).toMatchObject({ findingCount: 150, findings: { length: 100 } });
});
