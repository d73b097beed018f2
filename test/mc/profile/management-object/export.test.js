import { describe, expect, it } from 'vitest';
import { exportManagementObject } from '../../../../src/index.js';
import { changed, completeProfile, profile } from '../../../support/profiles.js';
import { OBJECT, valuesAt } from '../../../support/tnds.js';

const [DRAFT, REL13, REL16, REL19] = ['rel13-draft', 'rel13', 'rel16', 'rel19'].map((name) =>
  completeProfile(`mcptt-${name}`),
);
const at = (xml, pattern, options) => valuesAt(exportManagementObject(xml, options).nodes, pattern);
const notesOn = (xml, path, options) =>
  exportManagementObject(xml, options).notes.filter((note) => note.path.endsWith(path));
const lineWith = (xml, text) => xml.slice(0, xml.indexOf(text)).split('\n').length;

describe('the nodes of a profile', () => {
  it.each([
    ['Name', ['Engine 7 officer']],
    ['Status', [true]],
    ['Common/MCPTTUserProfileIndex', [1]],
    ['Common/PreSelectedIndication', [true]],
    ['Common/UserAlias/<x>', ['Engine 7']],
    ['UserList/1/Entry/MCPTTID', ['sip:dispatch@example.org']],
    ['UserList/2/Entry/DiscoveryGroupID', [0xa1b2]],
    ['UserList/2/Entry/UserInfoID', [0x0a1b2c3d4e5f]],
    ['PrivateCall/EmergencyCall/Recipient/Entry/Usage', ['UsePreConfigured']],
    ['ImminentPerilCall/MCPTTGroupInitiation/Entry/GroupID', ['sip:fire-north@example.org']],
    ['MCPTTGroupCall/Priority', [12]],
    ['OnNetwork/MCPTTGroupList/<x>/Entry/DisplayName', ['Fire North', 'Command']],
    ['OnNetwork/GroupServerInfo/GMSServList/<x>/Entry/GMSServID', ['sip:gms@example.org', 'sip:gms@example.org']],
    ['OnNetwork/GroupServerInfo/PresentationPriorityList/<x>/PresentationPriority', [10, 20]],
    ['OnNetwork/AllowedRegroup', [false]],
    ['OffNetwork/MCPTTGroupInfo/<x>/Entry/MCPTTGroupID', ['sip:fireground@example.org']],
    ['OffNetwork/UserInfoID', [0x0a1b2c3d4e01]],
  ])('has %s in Rel-13, Rel-16 and Rel-19', (pattern, values) => {
    expect(at(REL13, pattern)).toEqual(values);
    expect(at(REL16, pattern)).toEqual(values);
    expect(at(REL19, pattern)).toEqual(values);
  });

  it.each([
    ['UserList/<x>/Entry/MCPTTID', ['sip:dispatch@example.org', 'sip:bob@example.org']],
    ['PrivateCall/EmergencyCall/Recipient/Entry/ID', ['sip:dispatch@example.org']],
    ['MCPTTGroupInitiation/Entry/Usage', ['DedicatedGroup', 'DedicatedGroup']],
    ['EmergencyAlert/Recipient/Entry/ID', ['sip:dispatch@example.org']],
    ['MaxSimultaneousCallsN6', [3]],
    ['MCPTTGroupCall/Priority', [5]],
  ])('has %s in the Rel-13 draft', (pattern, values) => {
    expect(at(DRAFT, pattern)).toEqual(values);
  });

  it('keeps the corners of an area in order', () => {
    const corners = 'LocationCriteriaForAffiliation/EnterSpecificArea/1/PolygonArea/Corner/<x>/Longitude';
    expect(at(REL16, corners)).toEqual([466034, 470694, 470694]);
  });

  it("gives the list's KMS to a user who has none", () => {
    const bob = '<PrivateCallURI><uri-entry>sip:bob@example.org</uri-entry></PrivateCallURI>';
    const xml = changed(changed(REL16, 'kms.example', 'own.example'), '<PrivateCallProSeUser', `${bob}$&`);
    expect(at(xml, 'UserList/<x>/Entry/PrivateCallKMSURI')).toEqual([
      'https://own.example.org',
      'https://kms.example.org',
    ]);
  });

  it('keeps the position of a Rel-19 group that names no servers', () => {
    const xml = changed(REL19, /<GroupServerInfo>[^]*?<\/RelativePresentationPriority>/, '');
    expect(at(xml, 'OnNetwork/GroupServerInfo/KMSURIList/<x>/Entry/KMSURI')).toEqual(['', 'https://kms.example.org']);
    expect(at(xml, 'OnNetwork/GroupServerInfo/PresentationPriorityList/2/PresentationPriority')).toEqual([20]);
  });

  it("has Rel-19's affiliation rules and their lock", () => {
    const xml = changed(
      REL19,
      /<ListOfActiveFunctionalAliasCriteria>[^]*?<\/ListOfActiveFunctionalAliasCriteria>/g,
      '',
    );
    const criteria = (profile) =>
      Object.entries(exportManagementObject(profile).nodes).filter(([path]) => /Criteria/.test(path));
    expect(criteria(xml)).toEqual(criteria(REL16));
    expect(at(xml, 'LocationCriteriaForDeAffiliation/ExitSpecificArea/1/EllipsoidArcArea/Radius')).toEqual([500]);
  });

  it('leaves out a rule or an area that would lose its condition', () => {
    expect(at(REL19, 'Radius')).toEqual([]);
    expect(notesOn(REL19, 'RulesForAffiliation')[0].message).toContain('an active functional alias');
    const speed = '<anyExt><Speed><MinimumSpeed>1</MinimumSpeed><MaximumSpeed>2</MaximumSpeed></Speed></anyExt>';
    const xml = changed(profile('mcptt-rel19').xml, '</PolygonArea>', `${speed}$&`);
    expect([at(xml, 'Corner/<x>/Latitude'), at(xml, 'Radius')]).toEqual([[], [500]]);
    expect(notesOn(xml, 'EnterSpecificArea')[0].message).toContain('speed or heading');
  });

  it('has no OffNetwork where the profile has none, and lists the permission that would stand there', () => {
    const { xml } = profile('mcptt-rel19');
    expect(exportManagementObject(xml).tnds).not.toContain('OffNetwork');
    expect(notesOn(xml, 'allow-offnetwork')[0].message).toContain('has no <OffNetwork>');
  });

  it('refuses the profile of another service', () => {
    expect(() => exportManagementObject(completeProfile('mcvideo-rel14'))).toThrow('this is an MCVideo profile');
  });
});

describe('permissions', () => {
  const without = (name) => changed(REL16, new RegExp(`<${name}>.*`), '');

  it('takes the default where no rule states one', () => {
    expect(at(without('allow-private-call'), 'Common/PrivateCall/Authorised')).toEqual([false]);
    expect(at(without('allow-private-call-media-protection'), 'AllowedMediaProtection')).toEqual([true]);
  });

  it("gives the draft the object's own defaults, and none of a later release", () => {
    const xml = changed(DRAFT, /<allow-(?:private-call-media-protection|imminent-peril-change)>.*/g, '');
    const found = ['AllowedMediaProtection', 'ImminentPerilCallChange', 'AuthorisedIncomingAny'].map((node) =>
      at(xml, node),
    );
    expect(found).toEqual([[true], [], []]);
  });

  it('leaves out and lists a required one that has no default', () => {
    expect(at(without('allow-regroup'), 'AllowedRegroup')).toEqual([]);
    expect(notesOn(without('allow-regroup'), 'AllowedRegroup')).toEqual([
      { path: `${OBJECT}/1/OnNetwork/AllowedRegroup`, message: expect.stringContaining('no allow-regroup') },
    ]);
  });

  it('follows the rules that apply at the time, and lists the condition or the rule', () => {
    const validity = '<cp:from>2030-01-01T00:00:00Z</cp:from><cp:until>2031-01-01T00:00:00Z</cp:until>';
    const rule = `<cp:rule id="later"><cp:conditions><cp:validity>${validity}</cp:validity></cp:conditions>
      <cp:actions><allow-regroup>true</allow-regroup></cp:actions></cp:rule>`;
    const xml = changed(REL16, '</cp:ruleset>', `${rule}$&`);
    const [before, during] = [{ at: new Date('2029-06-01') }, { at: new Date('2030-06-01') }];
    expect(at(xml, 'AllowedRegroup', before)).toEqual([false]);
    expect(notesOn(xml, 'cp:rule', before)).toMatchObject([{ line: lineWith(xml, '"later"') }]);
    expect(at(xml, 'AllowedRegroup', during)).toEqual([true]);
    expect(notesOn(xml, 'cp:validity', during)).toHaveLength(1);
  });
});

describe('what has no place', () => {
  it('is listed with its line, and nothing else is', () => {
    const { notes } = exportManagementObject(DRAFT);
    expect(notes.flatMap(({ line, path }) => (line ? `${line} ${path.split('/').at(-1)}` : []))).toEqual([
      '2 @XUI-URI',
      '7 @index',
      '9 @xml:lang',
      '90 @id',
      '13 display-name',
      '15 MaxAffiliations',
      '28 MaxTransmissions',
      '58 MissionCriticalOrganization',
      '71 UserInfoID',
      '72 ProSELayerID',
      '73 MaxAffiliations',
      '92 cp:identity',
      '115 allow-request-affiliated-groups',
      '116 allow-request-to-affiliate-other-users',
    ]);
  });

  it("includes a vendor's elements and attributes", () => {
    const xml = changed(REL16, '<Common index="1">', '<Common xmlns:v="urn:v" v:tier="gold"><v:Siren>on</v:Siren>');
    expect(notesOn(xml, 'Common/v:Siren')).toMatchObject([{ line: lineWith(xml, 'Siren') }]);
    expect(notesOn(xml, '@v:tier')).toHaveLength(1);
  });

  it('includes a second element where there is one node', () => {
    const xml = changed(REL16, '</Common>', '<ParticipantType>dispatch</ParticipantType>$&');
    expect(at(xml, 'ParticipantType')).toEqual(['first responder']);
    expect(notesOn(xml, 'ParticipantType')).toMatchObject([{ message: expect.stringContaining('only the first') }]);
  });

  it('includes a value that its node does not take', () => {
    const xml = changed(REL16, '"UsePreConfigured"', '"DedicatedGroup"');
    expect(at(xml, 'PrivateCall/EmergencyCall/Recipient/Entry/Usage')).toEqual([]);
    expect(notesOn(xml, 'MCPTTPrivateRecipient/entry/@entry-info')[0].message).toMatch(
      /"DedicatedGroup" does not fit .*Recipient\/Entry\/Usage/,
    );
  });
});
