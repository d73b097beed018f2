import { edition, within } from './edition.js';
import { CALL_ROUTES } from './routes.js';
import { lists, MCPTT_CORE, PROSE_ENTRY } from './shalls.js';

export const SERVER_LISTS = ['GMS-Serv-Id/entry', 'KMS-URI', 'OffNetworkGroupServerInfo'];

const CRITERIA = [
  'LocationCriteriaForAffiliation',
  'LocationCriteriaForDeAffiliation',
  'FunctionalAliasCriteriaForAffiliation',
  'FunctionalAliasCriteriaForDeAffiliation',
];

export const mcpttRel16 = edition({
  service: 'mcptt',
  name: 'rel16',
  clause: '8.3.2',
  marks: [...SERVER_LISTS, 'RelativePresentationPriority/Priority'],
  hints: CRITERIA,
  groups: {
    path: 'MCPTTGroupInfo/entry',
    parallel: {
      groupManagement: 'GMS-Serv-Id/entry',
      identity: 'IDMS-token-endpoint/entry',
      keyManagement: 'KMS-URI/entry',
      priority: 'anyExt/RelativePresentationPriority/Priority',
    },
    within: {},
  },
  routes: CALL_ROUTES,
  places: {
    ...within(['OnNetwork'], 'GroupServerInfo', 'RemoteGroupSelectionURIList'),
    ...within(['OnNetwork'], 'FunctionalAliasList', 'IncomingPrivateCallList'),
    ...within(['OffNetwork'], 'OffNetworkGroupServerInfo'),
    ...within(['GroupServerInfo', 'OffNetworkGroupServerInfo'], 'RelativePresentationPriority'),
    ...within(['PrivateCallURI', 'PrivateCallList', 'IncomingPrivateCallList'], 'PrivateCallKMSURI'),
    ...within(
      ['OnNetwork/MCPTTGroupInfo/entry'],
      ...CRITERIA,
      'manual-de-affiliation-not-allowed-if-location-criteria-met',
    ),
  },
  defaults: [
    'allow-private-call',
    'allow-private-call-to-any-user',
    'allow-to-receive-private-call-from-any-user',
    'allow-private-call-media-protection',
    'allow-private-call-floor-control-protection',
    'allow-imminent-peril-change',
    'allow-presence-status',
    'allow-create-delete-user-alias',
  ],
  shalls: [
    ...MCPTT_CORE,
    ['8) to 10)', '.', { Common: 'one', OffNetwork: 'optional', OnNetwork: 'optional' }],
    ['9)', 'OffNetwork', { MCPTTGroupInfo: 'optional' }],
    [
      '10)',
      'OnNetwork',
      { MCPTTGroupInfo: 'optional', ImplicitAffiliations: 'optional', PrivateEmergencyAlert: 'one' },
    ],
    [
      '10) g)',
      'OnNetwork',
      { 'anyExt/RemoteGroupSelectionURIList': 'optional', 'anyExt/FunctionalAliasList': 'optional' },
    ],
    ['10) g)', 'OnNetwork', { 'anyExt/IncomingPrivateCallList': 'optional' }],
    ['10) g)', 'IncomingPrivateCallList', { 'PrivateCallURI|anyExt': 'some' }],
    ['9) c)', 'OffNetworkGroupServerInfo', { 'anyExt/RelativePresentationPriority': 'optional' }],
    ['10) g)', 'GroupServerInfo', { 'anyExt/RelativePresentationPriority': 'optional' }],
    ['9) and 10)', 'RelativePresentationPriority', { Priority: 'some' }],
    ...lists('9) and 10)', 'GMS-Serv-Id', 'IDMS-token-endpoint', 'KMS-URI'),
    ...lists('10)', 'RemoteGroupSelectionURIList', 'FunctionalAliasList'),
    ...lists('', 'FunctionalAliasCriteriaForAffiliation', 'FunctionalAliasCriteriaForDeAffiliation'),
    PROSE_ENTRY,
  ],
});
