import { automationPlaces, LATER_EXTENSIONS } from './automation.js';
import { edition, within } from './edition.js';
import { CALL_ROUTES } from './routes.js';
import { lists, OUTLINE } from './shalls.js';

export const mcvideoRel19 = edition({
  service: 'mcvideo',
  name: 'rel19',
  clause: '9.3.2',
  secondHand: true,
  marks: [
    'MCVideoGroupInfo/GMS-Serv-Id',
    'MCVideoGroupInfo/GroupKMSURI',
    'IdMS-Token-Endpoint/uri-entry',
    'Common/MCVideo-group-call',
    'Common/PrivateCall',
    'OnNetwork/MaxAffiliationsN2',
    'OnNetwork/PrivateEmergencyAlert',
    'OnNetwork/RemoteGroupSelectionURIList',
  ],
  hints: [...LATER_EXTENSIONS, 'FunctionalAliasList', 'IncomingPrivateCallList', 'MigratablePartnerMCVideoSystemInfo'],
  renamed: {
    'allow-off-network': 'allow-offnetwork',
    'allow-off-network-manual-switch': 'allow-manual-off-network-switch',
  },
  groups: {
    path: 'MCVideoGroupInfo',
    id: 'MCVideo-Group-ID',
    parallel: {},
    within: {
      groupManagement: ['GMS-Serv-Id'],
      identity: ['IdMS-Token-Endpoint'],
      keyManagement: ['GroupKMSURI'],
      priority: ['RelativePresentationPriority'],
    },
  },
  routes: CALL_ROUTES,
  places: {
    ...automationPlaces('OnNetwork/MCVideoGroupInfo', 'OnNetwork/MCVideoGroupInfo/MCVideo-Group-ID'),
    ...within(['OnNetwork'], 'IncomingPrivateCallList'),
    // It has MCPTT's incoming list, though its schema does not declare the extension that this takes.
    ...within(['PrivateCallURI', 'PrivateCallList', 'IncomingPrivateCallList'], 'PrivateCallKMSURI'),
  },
  defaults: ['allow-private-call'],
  // Those of Rel-14 that still have a place, under today's names.
  shalls: [
    ...OUTLINE,
    ['', '.', { Common: 'some' }],
    ['', 'OnNetwork', { '@index': 'some', MCVideoGroupInfo: 'some', MaxAffiliationsN2: 'one' }],
    ['', 'OnNetwork', { ImplicitAffiliations: 'optional', MaxSimultaneousVideoStreams: 'optional' }],
    ['', 'OnNetwork', { RemoteGroupSelectionURIList: 'optional' }],
    ...lists('', 'ImplicitAffiliations', 'RemoteGroupSelectionURIList'),
    [
      '',
      'MCVideoGroupInfo',
      { 'GMS-Serv-Id': 'some', 'IdMS-Token-Endpoint': 'some', RelativePresentationPriority: 'some' },
    ],
    ['', 'OffNetwork', { '@index': 'some', MCVideoGroupInfo: 'some' }],
  ],
});
