import { edition } from './edition.js';
import { alert, groupCall, perilCall, privateCall, TO_USER } from './routes.js';
import { lists } from './shalls.js';

/** The draft of TS 24.484 §7.4.2. Its root element tells it from all others. */
export const mcpttRel13Draft = edition({
  service: 'mcptt',
  name: 'rel13-draft',
  clause: '7.4.2',
  root: 'user-profile',
  numbered: false,
  spellings: {
    common: 'Common',
    MaxAffililations: 'MaxAffiliations',
    Participant: 'ParticipantType',
    ProSELayerId: 'ProSELayerID',
    'allow-cancel-group-emergency-call': 'allow-cancel-group-emergency',
    'allow-cancel-imminent-peril-call': 'allow-cancel-imminent-peril',
  },
  groups: { path: 'MCPTTGroupInfo/entry', parallel: {}, within: {} },
  routes: [
    {
      ...groupCall('EmergencyCall/MCPTTGroupInitiation'),
      fixed: ['DedicatedEmergencyGroup'],
      chosen: ['UseCurrentSelectedGroupForEmergency', 'UseCurrentlySelectedGroupforEmergency'],
      fallsBack: false,
    },
    {
      ...perilCall('ImminentPerilCall/MCPTTGroupInitiation'),
      fixed: ['DedicatedImminentPerilGroup'],
      chosen: ['UseCurrentlySelectedGroupforImminentPeril'],
      fallsBack: false,
    },
    privateCall('EmergencyCall/Recipient'),
    { ...alert('EmergencyAlert/Recipient'), ...TO_USER },
  ],
  defaults: ['allow-private-call', 'allow-private-call-to-any-user'],
  highestPriority: 7,
  dialled: ['PrivateCall/entry', 'Recipient/entry'],
  shalls: [
    ['5)', 'Common', { '@index': 'some', UserAlias: 'one', MaxAffiliations: 'one', PrivateCall: 'one' }],
    ['5)', 'Common', { 'MCPTT-group-call': 'one', MissionCriticalOrganization: 'one', ParticipantType: 'one' }],
    ['5) g)', 'Common', { 'Priority|MCPTT-group-call/Priority': 'one' }],
    ['5) b)', 'UserAlias', { 'alias-entry': 'some' }],
    ['5) b)', 'alias-entry', { '@index': 'some' }],
    ['5) f)', 'MCPTT-group-call', { MaxCalls: 'one', MaxTransmissions: 'one' }],
    ['5) f)', 'MCPTT-group-call', { EmergencyCall: 'one', ImminentPerilCall: 'one', EmergencyAlert: 'one' }],
    ...lists('5)', 'PrivateCall', 'Recipient'),
    ['6)', 'OffNetwork', { '@index': 'some', MCPTTGroupInfo: 'some' }],
    ['7)', 'OnNetwork', { '@index': 'some', MCPTTGroupInfo: 'some', UserInfoID: 'one', ProSELayerID: 'one' }],
    ['7)', 'OnNetwork', { MaxAffiliations: 'one', ImplicitAffiliations: 'some' }],
    ['7) b)', 'MCPTTGroupInfo', { '@index': 'some', entry: 'some' }],
    ['7) f)', 'ImplicitAffiliations', { '@index': 'some', entry: 'some' }],
    ['8)', '.', { 'cp:ruleset': 'one' }],
    // The draft asks for no index in the private call list.
    ['5) f)', 'Recipient/entry', { '@index': 'some' }],
    ['7) b)', 'MCPTTGroupInfo/entry', { '@index': 'some' }],
    ['7) f)', 'ImplicitAffiliations/entry', { '@index': 'some' }],
  ],
});
