import fc from 'fast-check';
import { expect, it } from 'vitest';
import { explain, exportManagementObject, importManagementObject } from '../../../../src/index.js';
import { readProfile } from '../../../../src/mc/profile/check/read-profile.js';
import { nodesOf, permissionOf } from '../../../../src/mc/profile/management-object/node.js';
import { TABLE } from '../../../../src/mc/profile/management-object/table/table.js';
import { escapeText, isXmlText } from '../../../../src/xml/escape.js';
import { elementsOf, textOf } from '../../../../src/xml/tree.js';

const permissionsBelow = (node) => nodesOf(node).flatMap((rule) => permissionOf(rule) ?? []);
const PERMISSIONS = permissionsBelow(TABLE);

// Each generator gives markup, and only such as has a node.
const all = (...parts) => fc.tuple(...parts).map((markup) => markup.join(''));
const element = (name, ...parts) => all(...parts).map((content) => `<${name}>${content}</${name.split(' ')[0]}>`);
const maybe = (part) => fc.option(part, { nil: '', freq: 3 });
const some = (part, minLength = 0, maxLength = 3) =>
  fc.array(part, { minLength, maxLength }).map((markup) => markup.join(''));

const unit = fc.oneof(fc.constantFrom(...'<>&"\' \t\n\r\x85', ']]>'), fc.string({ unit: 'binary', maxLength: 1 }));
const text = fc.string({ unit, maxLength: 8 }).filter(isXmlText).map(escapeText);
const token = fc.stringMatching(/^[a-zé<&]{1,6}( [A-Z0-9]{1,3})?$/).map(escapeText);
const uri = fc.stringMatching(/^sip:[a-z&]{1,6}@(example\.org|\[2001:db8::1\])$/).map(escapeText);
const hex = (octets) => fc.stringMatching(new RegExp(`^[0-9A-F]{${2 * octets}}$`));

const id = element('uri-entry', uri);
const name = maybe(element('display-name', text));
const entry = element('entry', id, name);
const target = (...usages) => fc.oneof(...usages.map((usage) => element(`entry entry-info="${usage}"`, id, name)));
const toUser = target('LocallyDetermined', 'UsePreConfigured');
const toGroup = target('DedicatedGroup', 'UseCurrentlySelectedGroup');
const proSe = all(maybe(element('DiscoveryGroupID', hex(3))), element('User-Info-ID', hex(6)));
const kms = maybe(element('anyExt', element('PrivateCallKMSURI', element('PrivateCallKMSURI', id))));

const point = all(element('Longitude', fc.nat(0xffffff)), element('Latitude', fc.nat(0xffffff)));
const angles = all(element('OffsetAngle', fc.nat(255)), element('IncludedAngle', fc.nat(255)));
const area = fc.oneof(
  element('PolygonArea', some(element('Corner', point), 3, 15)),
  element('EllipsoidArcArea', element('Center', point), element('Radius', fc.nat()), angles),
);
const crossings = all(some(element('EnterSpecificArea', area), 1, 2), some(element('ExitSpecificArea', area), 0, 1));
const criteria = element(
  'anyExt',
  maybe(element('LocationCriteriaForAffiliation', crossings)),
  maybe(element('LocationCriteriaForDeAffiliation', crossings)),
  element('manual-de-affiliation-not-allowed-if-location-criteria-met', fc.boolean()),
);

const server = element('entry', element('uri-entry', maybe(uri)));
const servers = (holder) =>
  element(
    holder,
    ...['GMS-Serv-Id', 'IDMS-token-endpoint', 'KMS-URI'].map((list) => element(list, some(server, 1, 12))),
    maybe(element('anyExt', element('RelativePresentationPriority', some(element('Priority', fc.nat(255)), 1, 12)))),
  );

const peer = fc.oneof(element('PrivateCallURI', id, name, kms), element('PrivateCallProSeUser', proSe));
const recipient = element('MCPTTPrivateRecipient', toUser, element('ProSeUserID-entry', proSe));
const common = element(
  'Common',
  element('MCPTTUserID', id),
  maybe(element('UserAlias', some(element('alias-entry', token), 1))),
  maybe(element('ParticipantType', token)),
  maybe(
    element('PrivateCall', element('PrivateCallList', some(peer, 1, 5)), maybe(element('EmergencyCall', recipient))),
  ),
  element(
    'MCPTT-group-call',
    element('MaxSimultaneousCallsN6', fc.integer({ min: 1 })),
    ...['EmergencyCall', 'ImminentPerilCall'].map((call) =>
      maybe(element(call, element('MCPTTGroupInitiation', toGroup))),
    ),
    maybe(element('EmergencyAlert', fc.oneof(toGroup, toUser))),
    maybe(element('Priority', fc.nat(255))),
  ),
);
const onNetwork = element(
  'OnNetwork',
  element('MCPTTGroupInfo', some(element('entry', id, name, maybe(criteria)), 1, 12)),
  maybe(element('ImplicitAffiliations', some(entry, 1))),
  maybe(element('PrivateEmergencyAlert', toUser)),
  element(
    'anyExt',
    maybe(element('RemoteGroupSelectionURIList', some(element('entry', id), 1))),
    servers('GroupServerInfo'),
    maybe(element('FunctionalAliasList', some(element('entry', id), 1))),
    maybe(element('IncomingPrivateCallList', some(element('PrivateCallURI', id, kms), 1))),
  ),
);
const offNetwork = element(
  'OffNetwork',
  element('MCPTTGroupInfo', some(entry, 1)),
  maybe(element('User-Info-ID', hex(6))),
  maybe(element('anyExt', servers('OffNetworkGroupServerInfo'))),
);
// A permission has a node only if its network is there.
function actionsBeside(networks) {
  const absent = nodesOf(TABLE).filter(({ name, onlyIfStated }) => onlyIfStated && !networks.includes(`<${name}>`));
  const placed = PERMISSIONS.filter((action) => !absent.flatMap(permissionsBelow).includes(action));
  return element('cp:actions', ...placed.map((action) => maybe(element(action, fc.boolean()))));
}
const networksAndRules = all(maybe(onNetwork), maybe(offNetwork)).chain((networks) => {
  const rule = (id) => element(`cp:rule id="${id}"`, actionsBeside(networks));
  return all(fc.constant(networks), element('cp:ruleset', rule('one'), maybe(rule('two'))));
});

const NAMESPACES = 'xmlns="urn:3gpp:mcptt:user-profile:1.0" xmlns:cp="urn:ietf:params:xml:ns:common-policy"';
const profiles = fc
  .nat(255)
  .chain((index) =>
    element(
      `mcptt-user-profile ${NAMESPACES} XUI-URI="sip:alice@example.org" user-profile-index="${index}"`,
      maybe(element('Name', token)),
      maybe(element('ProfileName', token)),
      maybe(element('Pre-selected-indication')),
      element('Status', fc.boolean()),
      common,
      networksAndRules,
    ),
  );

/** Every element outside the ruleset, in order, and the permissions in effect. */
function contentOf(xml) {
  const { root } = readProfile(xml);
  const elements = [
    root,
    ...root.children.filter(({ local }) => local !== 'ruleset').flatMap((top) => elementsOf(top)),
  ];
  const { permissions } = explain(xml);
  return {
    elements: elements.map((each) => [
      `${each.parent?.local}/${each.local}`,
      each.attributes.find(({ local }) => local === 'entry-info' || local === 'user-profile-index')?.value,
      each.children.length === 0 && textOf(each),
    ]),
    permissions: PERMISSIONS.map((permission) => [permission, permissions[permission].value]),
  };
}

it('takes a profile to the management object and back without loss', () => {
  const property = fc.property(profiles, (profile) => {
    const { tnds, notes } = exportManagementObject(profile);
    expect(notes.flatMap(({ path, line }) => (line ? path : []))).toEqual(['@XUI-URI', '@id']);
    const back = importManagementObject(tnds);
    expect(back.notes.filter(({ message }) => !message.includes('has a finding'))).toEqual([]);
    expect(contentOf(back.xml)).toEqual(contentOf(profile));
    expect(exportManagementObject(back.xml).tnds).toBe(tnds);
  });
  fc.assert(property, { seed: 24483, numRuns: 60 });
});
