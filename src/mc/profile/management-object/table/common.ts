import { inferred, interior, ITEM, leaf, permission, type NodeRule } from '../node.js';
import { integer, PRESENCE, TOKEN, URI } from '../values.js';
import {
  displayName,
  entryInfo,
  GROUP_OCTETS,
  listed,
  peerKms,
  REQUIRED,
  TO_GROUP,
  TO_USER,
  uriEntry,
  USER_OCTETS,
} from './entries.js';

const BY_URI = { holder: 'PrivateCallURI' };
const BY_PROSE = { holder: 'PrivateCallProSeUser' };

const peers = {
  at: 'PrivateCall/PrivateCallList/PrivateCallURI',
  orAt: ['PrivateCall/PrivateCallList/PrivateCallProSeUser', 'PrivateCall/entry'],
};
const peer = [
  uriEntry('MCPTTID', '17', { ...BY_URI, excludes: ['Layer2GroupID', 'DiscoveryGroupID', 'UserInfoID'] }),
  leaf('Layer2GroupID', '18', GROUP_OCTETS),
  leaf('DiscoveryGroupID', '18A', GROUP_OCTETS, { ...BY_PROSE, at: 'DiscoveryGroupID', needs: 'UserInfoID' }),
  leaf('UserInfoID', '19', USER_OCTETS, { ...BY_PROSE, at: 'User-Info-ID' }),
  displayName('19A', BY_URI),
  inferred(peerKms('19B', BY_URI)),
];

const recipient = {
  ...REQUIRED,
  at: 'PrivateCall/EmergencyCall/MCPTTPrivateRecipient/entry',
  orAt: ['MCPTT-group-call/EmergencyCall/Recipient/entry'],
  // The schema has no recipient without a ProSe ID, and an invented one would be called off-network.
  needs: 'UserInfoID',
};

const privateCall = interior('PrivateCall', '12', REQUIRED, [
  permission('Authorised', '13', 'allow-private-call', REQUIRED),
  permission('AuthorisedAny', '14', 'allow-private-call-to-any-user', REQUIRED),
  interior('UserList', '15', { ...REQUIRED, filler: '' }, listed(peers, peer, ['16', '16A'])),
  permission('ManualCommence', '20', 'allow-manual-commencement', REQUIRED),
  permission('AutoCommence', '21', 'allow-automatic-commencement', REQUIRED),
  permission('AutoAnswer', '22', 'allow-force-auto-answer', REQUIRED),
  permission('FailRestrict', '23', 'allow-failure-restriction', REQUIRED),
  permission('AllowedMediaProtection', '24', 'allow-private-call-media-protection', REQUIRED),
  permission('AllowedFloorControlProtection', '25', 'allow-private-call-floor-control-protection', REQUIRED),
  interior('EmergencyCall', '', {}, [
    inferred(permission('Authorised', '27', 'allow-emergency-private-call')),
    inferred(permission('CancelPriority', '28', 'allow-cancel-private-emergency-call')),
    interior('Recipient', '29', {}, [
      interior('Entry', '29A', recipient, [
        uriEntry('ID', '29B'),
        leaf('Layer2GroupID', '29C', GROUP_OCTETS),
        leaf('DiscoveryGroupID', '29D', GROUP_OCTETS, { at: '../ProSeUserID-entry/DiscoveryGroupID' }),
        leaf('UserInfoID', '29E', USER_OCTETS, { at: '../ProSeUserID-entry/User-Info-ID' }),
        displayName('29F'),
        entryInfo('29G', TO_USER),
      ]),
    ]),
  ]),
]);

function groupInitiation(call: string, clause: string, id: { required?: boolean }): NodeRule {
  const initiation = `MCPTT-group-call/${call}/MCPTTGroupInitiation`;
  return interior('MCPTTGroupInitiation', clause, {}, [
    interior('Entry', `${clause}A`, { ...REQUIRED, at: `${initiation}/entry`, orAt: [initiation] }, [
      uriEntry('GroupID', `${clause}B`, { ...id, excludes: ['Layer2GroupID'] }),
      displayName(`${clause}C`),
      entryInfo(`${clause}D`, TO_GROUP),
    ]),
  ]);
}

const alerted = {
  ...REQUIRED,
  at: 'MCPTT-group-call/EmergencyAlert/entry',
  orAt: ['MCPTT-group-call/EmergencyAlert/Recipient/entry'],
};

const groupCall = interior('MCPTTGroupCall', '', REQUIRED, [
  leaf('MaxSimultaneousCallsN6', '31', integer(1), {
    ...REQUIRED,
    at: 'MCPTT-group-call/MaxSimultaneousCallsN6',
    orAt: ['MCPTT-group-call/MaxCalls'],
  }),
  interior('EmergencyCall', '', {}, [
    inferred(permission('Enabled', '33', 'allow-emergency-group-call')),
    groupInitiation('EmergencyCall', '34', {}),
    inferred(permission('CancelMCPTTGroup', '35', 'allow-cancel-group-emergency')),
  ]),
  interior('ImminentPerilCall', '', {}, [
    inferred(permission('Authorised', '37', 'allow-imminent-peril-call')),
    inferred(permission('Cancel', '38', 'allow-cancel-imminent-peril')),
    groupInitiation('ImminentPerilCall', '39', REQUIRED),
  ]),
  interior('EmergencyAlert', '', {}, [
    inferred(permission('Authorised', '41', 'allow-activate-emergency-alert')),
    inferred(permission('Cancel', '42', 'allow-cancel-emergency-alert')),
    interior('Recipient', '43', {}, [
      interior('Entry', '43A', alerted, [
        uriEntry('ID', '43B', REQUIRED),
        leaf('Layer2GroupID', '43C', GROUP_OCTETS),
        leaf('DiscoveryGroupID', '43D', GROUP_OCTETS),
        leaf('UserInfoID', '43E', USER_OCTETS),
        displayName('43F'),
        entryInfo('43G', [...TO_GROUP, ...TO_USER]),
      ]),
    ]),
  ]),
  inferred(leaf('Priority', '44', integer(0, 255), { at: 'MCPTT-group-call/Priority', orAt: ['Priority'] })),
]);

export const USER_ID = inferred(leaf('MCPTTUserID', '7', URI, { ...REQUIRED, at: 'MCPTTUserID/uri-entry' }));

export const COMMON = interior('Common', '6', { ...REQUIRED, occurrence: 'OneOrMore', at: 'Common' }, [
  USER_ID,
  leaf('MCPTTUserProfileIndex', '7A', integer(0, 255), { ...REQUIRED, at: '/@user-profile-index', filler: '0' }),
  leaf('MCPTTUserProfileName', '7B', TOKEN, { at: '/ProfileName' }),
  inferred(leaf('PreSelectedIndication', '7C', PRESENCE, { at: '/Pre-selected-indication' })),
  inferred(interior('UserAlias', '8', {}, [leaf(ITEM, '', TOKEN, { at: 'UserAlias/alias-entry' })])),
  permission('AuthorisedAlias', '9', 'allow-create-delete-user-alias'),
  inferred(leaf('ParticipantType', '10', TOKEN, { at: 'ParticipantType' })),
  privateCall,
  groupCall,
  inferred(interior('GroupBroadcast', '', {}, [permission('Authorised', '46', 'allow-create-group-broadcast-group')])),
  inferred(interior('UserBroadcast', '', {}, [permission('Authorised', '48', 'allow-create-user-broadcast-group')])),
]);
