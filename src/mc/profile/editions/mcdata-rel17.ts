import { automationPlaces } from './automation.js';
import { edition, within } from './edition.js';
import { alert, groupCall, perilCall, privateAlert, privateCall } from './routes.js';
import { lists, OUTLINE, PROSE_ENTRY } from './shalls.js';

const spellings = {
  MaxTime1to1: 'MaxTime1To1',
  'User-Info-Id': 'User-Info-ID',
  HangTime: 'Hang-Time',
  'Group-KMSURI': 'GroupKMSURI',
  PointCoordinateType: 'Corner',
  FunctionaAlias: 'FunctionalAlias',
  'One-To-One-Communication': 'One-to-One-Communication',
  'One-to-One-EmergencyAlert': 'One-To-One-EmergencyAlert',
  'One-To-One-CommunicationListEntry': 'One-to-One-CommunicationListEntry',
  'One-to-One-Communication-ListEntry': 'One-to-One-CommunicationListEntry',
  'One-To-One-Communication-ListEntry': 'One-to-One-CommunicationListEntry',
};

const GROUP = 'OnNetwork/MCDataGroupInfo';

export const mcdataRel17 = edition({
  service: 'mcdata',
  name: 'rel17',
  clause: '10.3.2',
  marks: [
    ...['MCDataUserID', 'MCData-Group-ID', 'MCData-ID', 'GMS-App-Serv-Id'].map((id) => `${id}/entry`),
    ...['Speed', 'Heading'].flatMap((range) => [`EnterSpecificArea/${range}`, `ExitSpecificArea/${range}`]),
    ...Object.keys(spellings),
  ],
  spellings,
  groups: {
    path: 'MCDataGroupInfo',
    id: 'MCData-Group-ID',
    parallel: {},
    within: {
      groupManagement: ['GMS-App-Serv-Id'],
      identity: ['IdMS-Token-Endpoint'],
      keyManagement: ['GroupKMSURI'],
      priority: ['RelativePresentationPriority'],
    },
  },
  // §10.3.2.7 on "entry-info". The calls stand among the extensions, in two places.
  routes: [
    groupCall('MCData-group-call/EmergencyCall/MCDataGroupInitiation', 'anyExt/EmergencyCall/MCDataGroupInitiation'),
    perilCall('ImminentPerilCall/MCDataGroupInitiation'),
    privateCall(
      'anyExt/EmergencyCall/MCDataPrivateRecipient',
      'MCData-group-call/EmergencyCall/MCDataPrivateRecipient',
    ),
    alert('MCData-group-call/EmergencyAlert', 'Common/GroupEmergencyAlert'),
    privateAlert('One-To-One-EmergencyAlert'),
  ],
  places: {
    ...automationPlaces(GROUP, `${GROUP}/MCData-Group-ID`, `${GROUP}/MCData-Group-ID/entry`),
    ...within(['OnNetwork'], 'MCDataContentServerURI', 'MessageStoreHostname', 'IncomingOne-to-OneCommunicationList'),
    ...within(['One-to-One-Communication', 'IncomingOne-to-OneCommunicationList'], 'EmergencyCall'),
    ...within(['MCData-ID', 'MCData-ID/entry'], 'IPInformation'),
    ...within(['cp:actions', 'Common'], 'MCData-group-call'),
  },
  defaults: ['allow-one-to-one-communication-from-any-user'],
  shalls: [
    ...OUTLINE,
    ['8) to 10)', '.', { Common: 'one', OnNetwork: 'optional', OffNetwork: 'optional' }],
    ['8)', 'Common', { FileDistribution: 'one', TxRxControl: 'one', GroupEmergencyAlert: 'one' }],
    ['8)', 'Common', { 'MCDataUserID-KMSURI': 'optional', 'One-to-One-Communication': 'optional' }],
    ['8) g)', 'FileDistribution', { 'FD-Cancel-List-Entry': 'some' }],
    ['8) g)', 'FD-Cancel-List-Entry', { 'MCData-ID': 'one', 'MCData-ID-KMSURI': 'optional' }],
    [
      '8) j)',
      'One-to-One-Communication',
      { 'One-to-One-CommunicationListEntry': 'some', 'anyExt/EmergencyCall': 'optional' },
    ],
    ['8) j)', 'One-to-One-CommunicationListEntry', { 'MCData-ID': 'one', 'MCData-ID-KMSURI': 'optional' }],
    ['8) j)', 'One-to-One-Communication/One-to-One-CommunicationListEntry', { 'ProSeUserID-entry': 'one' }],
    ...lists('8) j)', 'MCDataGroupInitiation'),
    [
      '9)',
      'OnNetwork',
      { '@index': 'some', MCDataGroupInfo: 'some', MaxAffiliationsN2: 'one', 'One-To-One-EmergencyAlert': 'one' },
    ],
    [
      '9)',
      'OnNetwork',
      { ImplicitAffiliations: 'optional', PresenceStatus: 'optional', RemoteGroupChange: 'optional' },
    ],
    ['9)', 'OnNetwork', { ConversationManagement: 'optional' }],
    ['9) i)', 'OnNetwork', { 'anyExt/MCDataContentServerURI': 'one', 'anyExt/MessageStoreHostname': 'one' }],
    [
      '9) i)',
      'OnNetwork',
      { 'anyExt/FunctionalAliasList': 'optional', 'anyExt/IncomingOne-to-OneCommunicationList': 'optional' },
    ],
    ['9) i)', 'OnNetwork', { 'anyExt/user-max-simultaneous-authorizations': 'optional' }],
    ['', 'FunctionalAliasList/entry', { 'anyExt/MaxSimultaneousEmergencyGroupCalls': 'optional' }],
    ['9) i)', 'IncomingOne-to-OneCommunicationList', { 'One-to-One-CommunicationListEntry': 'some' }],
    ...lists('9)', 'ImplicitAffiliations', 'PresenceStatus', 'RemoteGroupChange', 'FunctionalAliasList'),
    ['10)', 'OffNetwork', { '@index': 'some', MCDataGroupInfo: 'some', 'User-Info-ID': 'one' }],
    [
      '11) b)',
      'cp:actions',
      { 'allow-store-comms-in-msgstore': 'optional', 'allow-store-private-comms-in-msgstore': 'optional' },
    ],
    ['', 'IPInformationListEntry', { 'IPv4Address|IPv6Address|FQDN': 'some' }],
    [
      '',
      'RulesForAffiliation',
      { ListOfLocationCriteria: 'optional', ListOfActiveFunctionalAliasCriteria: 'optional' },
    ],
    [
      '',
      'RulesForDeaffiliation',
      { ListOfLocationCriteria: 'optional', ListOfActiveFunctionalAliasCriteria: 'optional' },
    ],
    ...lists('', 'ListOfActiveFunctionalAliasCriteria'),
    PROSE_ENTRY,
  ],
});
