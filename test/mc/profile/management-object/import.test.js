import { describe, expect, it } from 'vitest';
import { explain, exportManagementObject, importManagementObject, validate } from '../../../../src/index.js';
import { changed, completeProfile } from '../../../support/profiles.js';
import { OBJECT, placesOf, tndsWith, USER } from '../../../support/tnds.js';

const imported = (leaves) => importManagementObject(tndsWith({ ...USER, ...leaves }));
const notesLike = ({ notes }, pattern) => placesOf(notes.filter(({ message }) => pattern.test(message)));

const PEER = 'Common/PrivateCall/UserList/a/Entry';
const RECIPIENT = 'Common/PrivateCall/EmergencyCall/Recipient/Entry';
const AREA = 'OnNetwork/MCPTTGroupList/a/Entry/LocationCriteriaForAffiliation/EnterSpecificArea/a';

it.each(['rel13-draft', 'rel13', 'rel16', 'rel19'])('makes a valid Rel-16 profile of an exported %s', (edition) => {
  const exported = exportManagementObject(completeProfile(`mcptt-${edition}`));
  const { xml } = importManagementObject(exported.tnds);
  expect(validate(xml)).toMatchObject({ valid: true, edition: 'rel16' });
  // The draft's emergency recipient has no ProSe ID, so Rel-16 cannot hold it.
  const kept = Object.entries(exported.nodes).filter(
    ([path]) => edition !== 'rel13-draft' || !path.includes(RECIPIENT),
  );
  expect(exportManagementObject(xml).nodes).toMatchObject(Object.fromEntries(kept));
});

it('takes the user ID for XUI-URI, and pads hexadecimal IDs', () => {
  const { xml } = imported({ [`${PEER}/UserInfoID`]: 255, [`${PEER}/DiscoveryGroupID`]: 0 });
  expect(xml).toContain('XUI-URI="sip:alice@example.org"');
  expect(xml).toMatch(/<DiscoveryGroupID>000000<.*\s*<User-Info-ID>0000000000FF</);
});

describe('notes', () => {
  it('list unknown nodes, and known ones that a profile has no place for', () => {
    const result = imported({
      'Common/Siren': 'on',
      'OnNetwork/MCPTTGroupList/Vendor/Colour': 'red',
      [`${PEER}/UserInfoID`]: 1,
      [`${PEER}/Layer2GroupID`]: 2,
      [`${PEER}/DisplayName`]: 'Bob',
    });
    expect(notesLike(result, /^left out/)).toEqual([
      '5 Common/Siren',
      '6 OnNetwork/MCPTTGroupList/Vendor',
      `8 ${PEER}/Layer2GroupID`,
      `9 ${PEER}/DisplayName`,
    ]);
  });

  it('list what was filled in', () => {
    const result = imported({ [`${RECIPIENT}/UserInfoID`]: 7 });
    expect(result.xml).toContain('<User-Info-ID>000000000007</User-Info-ID>');
    expect(notesLike(result, /^absent.*""/)).toEqual([`5 ${RECIPIENT}/ID`]);
  });

  it('list what lacks a ProSe ID, for which none is invented', () => {
    const result = imported({ [`${RECIPIENT}/ID`]: 'sip:dispatch@example.org', [`${PEER}/DiscoveryGroupID`]: 1 });
    expect(result.xml).not.toMatch(/User-Info-ID|ProSe|dispatch/);
    expect(notesLike(result, /^left out.*without a UserInfoID/)).toEqual([
      `5 ${RECIPIENT}`,
      `6 ${PEER}/DiscoveryGroupID`,
    ]);
    expect(result.notes[0].message).toContain('sip:dispatch@example.org');
  });

  it('list a second profile', () => {
    const second = `<Node><NodeName>Common</NodeName><Path>${OBJECT}/night</Path></Node>`;
    const result = importManagementObject(changed(tndsWith(USER), '</MgmtTree>', `${second}$&`));
    expect(notesLike(result, /one profile is imported/)).toEqual([`5 ${OBJECT}/night`]);
  });

  it('give each finding the node that it comes from', () => {
    expect(notesLike(imported({}), /finding.*MissionCriticalOrganization/)).toEqual(['3 Common']);
  });
});

describe('parallel lists', () => {
  const list = (pattern, values) =>
    Object.fromEntries(values.map(([name, value]) => [`OnNetwork/${pattern.replace('<x>', name)}`, value]));
  const named = (pattern, names, value) =>
    list(
      pattern,
      names.map((name) => [name, value(name)]),
    );
  const groups = (...names) => named('MCPTTGroupList/<x>/Entry/MCPTTGroupID', names, (name) => `sip:${name}@g`);
  const servers = (...names) =>
    named('GroupServerInfo/GMSServList/<x>/Entry/GMSServID', names, (name) => `sip:${name}@s`);
  const pairs = (leaves) =>
    explain(imported(leaves).xml).groups.map(({ uri, servers }) => [uri, ...servers.groupManagement].join(' '));

  it('keep the order of the file, and go by position where the names differ', () => {
    expect(pairs({ ...groups('z', 'a'), ...servers('p', 'q') })).toEqual(['sip:z@g sip:p@s', 'sip:a@g sip:q@s']);
  });

  it('go by name where they are named like the groups', () => {
    expect(pairs({ ...groups('z', 'a'), ...servers('a', 'z') })).toEqual(['sip:z@g sip:z@s', 'sip:a@g sip:a@s']);
  });

  it('do not shift where a server or a group is absent', () => {
    expect(pairs({ ...groups('a', 'b'), ...servers('b') })).toEqual(['sip:a@g', 'sip:b@g sip:b@s']);
    expect(pairs({ ...groups('b'), ...servers('a', 'b') })).toEqual(['sip:b@g sip:b@s']);
  });

  it('end at a gap among the priorities, and list the rest', () => {
    const priorities = 'GroupServerInfo/PresentationPriorityList';
    const result = imported({
      ...groups('a', 'b', 'c'),
      ...named(`${priorities}/<x>/PresentationPriority`, ['a', 'c'], () => 7),
    });
    expect(explain(result.xml).groups.map(({ priority }) => priority)).toEqual([7, null, null]);
    expect(notesLike(result, /^left out/)).toEqual([`9 OnNetwork/${priorities}/c`]);
  });
});

describe('refusals name the node and its line', () => {
  const refusalOf = (leaves) => {
    try {
      return imported(leaves);
    } catch ({ problems: [{ line, phrase }] }) {
      return `${line} ${phrase.replace(`${OBJECT}/1/`, '')}`;
    }
  };

  it.each([
    ['OnNetwork/AllowedRegroup', 'yes', 'give true or false'],
    ['Common/MCPTTGroupCall/Priority', 256, 'give an integer from 0 to 255'],
    ['Common/MCPTTGroupCall/Priority', '', 'give an integer'],
    ['Common/MCPTTGroupCall/MaxSimultaneousCallsN6', 0, 'give an integer from 1'],
    ['OffNetwork/UserInfoID', 2 ** 48, 'to 281474976710655'],
    ['OffNetwork/UserInfoID', '0A1B2C3D4E01', 'give an integer'],
    [`${PEER}/DiscoveryGroupID`, -1, 'from 0 to 16777215'],
    [`${RECIPIENT}/Usage`, 'DedicatedGroup', 'give LocallyDetermined or UsePreConfigured'],
    [`${PEER}/MCPTTID`, 'sip:%zz', 'no valid profile'],
    ['Common/PrivateCall', 'true', 'is an interior node'],
  ])('%s = %s', (path, value, cure) => {
    expect(refusalOf({ [path]: value })).toMatch(new RegExp(`^5 ${path}: .*${cure}`));
  });

  it.each(['UserInfoID', 'DiscoveryGroupID', 'Layer2GroupID'])('MCPTTID beside %s', (id) => {
    expect(refusalOf({ [`${PEER}/MCPTTID`]: 'sip:bob@example.org', [`${PEER}/${id}`]: 1 })).toBe(
      `5 ${PEER}: MCPTTID and ${id} cannot stand together; keep one`,
    );
  });

  it('a polygon with one corner', () => {
    const corner = `${AREA}/PolygonArea/Corner/a`;
    expect(refusalOf({ [`${corner}/Longitude`]: 1, [`${corner}/Latitude`]: 2 })).toMatch(
      new RegExp(`^5 ${AREA}/PolygonArea: .*Corner`),
    );
  });

  it('an empty user ID', () => {
    expect(refusalOf({ 'Common/MCPTTUserID': ' ' })).toMatch(/^3 Common\/MCPTTUserID: it is absent or empty/);
  });
});
