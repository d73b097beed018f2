import type { Edition } from '../../editions/editions.js';

export type Occurrence = 'one' | 'some' | 'optional';

/**
 * What an item of a Structure clause asks of the children of the elements at `parent`: exactly one, at least one,
 * or at most one. `@` marks an attribute, and `|` alternatives. What the schema or a constraint refuses is left out.
 */
export type Shall = readonly [item: string, parent: string, children: Readonly<Record<string, Occurrence>>];

const lists = (item: string, ...parents: string[]): Shall[] =>
  parents.map((parent) => [item, parent, { entry: 'some' }]);

const areas = (...criteria: string[]): Shall[] => [
  ...criteria.map((parent): Shall => ['', parent, { EnterSpecificArea: 'some', ExitSpecificArea: 'some' }]),
  ['', 'EnterSpecificArea', { 'PolygonArea|EllipsoidArcArea': 'some' }],
  ['', 'ExitSpecificArea', { 'PolygonArea|EllipsoidArcArea': 'some' }],
];

const entryIndex: Shall = ['', 'entry', { '@index': 'some' }];
const proSeEntry: Shall = ['', 'ProSeUserID-entry', { DiscoveryGroupID: 'some', '@index': 'some' }];

const common: readonly Shall[] = [
  ['2)', '.', { Name: 'optional' }],
  [
    '8)',
    'Common',
    { '@index': 'some', UserAlias: 'one', ParticipantType: 'optional', MissionCriticalOrganization: 'one' },
  ],
  ['8) b)', 'UserAlias', { 'alias-entry': 'some' }],
  ['11)', '.', { 'cp:ruleset': 'one' }],
  entryIndex,
];

const mcpttRel13: readonly Shall[] = [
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
];

const mcpttRel16: readonly Shall[] = [
  ...common,
  ['8) to 10)', '.', { Common: 'one', OffNetwork: 'optional', OnNetwork: 'optional' }],
  ['8)', 'Common', { PrivateCall: 'one', 'MCPTT-group-call': 'one' }],
  ['8) d)', 'PrivateCall', { EmergencyCall: 'some' }],
  ['8) d)', 'PrivateCallList', { 'PrivateCallURI|PrivateCallProSeUser|anyExt': 'some' }],
  ['8) d)', 'PrivateCall/EmergencyCall', { MCPTTPrivateRecipient: 'some' }],
  ['8) e)', 'MCPTT-group-call', { MaxSimultaneousCallsN6: 'one', Priority: 'one' }],
  ['8) e)', 'MCPTT-group-call', { EmergencyCall: 'one', ImminentPerilCall: 'one', EmergencyAlert: 'one' }],
  ['8) e)', 'MCPTT-group-call/EmergencyCall', { MCPTTGroupInitiation: 'some' }],
  ...lists('8) e)', 'MCPTTGroupInitiation'),
  ['9)', 'OffNetwork', { '@index': 'some', MCPTTGroupInfo: 'one' }],
  ['10)', 'OnNetwork', { '@index': 'some', MCPTTGroupInfo: 'one', ImplicitAffiliations: 'optional' }],
  [
    '10)',
    'OnNetwork',
    { MaxAffiliationsN2: 'one', MaxSimultaneousTransmissionsN7: 'one', PrivateEmergencyAlert: 'one' },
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
  ...lists('9) and 10)', 'MCPTTGroupInfo', 'GMS-Serv-Id', 'IDMS-token-endpoint', 'KMS-URI'),
  ...lists('10)', 'ImplicitAffiliations', 'RemoteGroupSelectionURIList', 'FunctionalAliasList'),
  ...lists('', 'FunctionalAliasCriteriaForAffiliation', 'FunctionalAliasCriteriaForDeAffiliation'),
  ...areas('LocationCriteriaForAffiliation', 'LocationCriteriaForDeAffiliation'),
  proSeEntry,
];

const mcvideoRel14: readonly Shall[] = [
  ...common,
  ['8)', '.', { Common: 'some' }],
  ['8)', 'Common', { NotifyList: 'one', CatList: 'one', ReceptionPriority: 'one' }],
  [
    '9)',
    'OnNetwork',
    { '@index': 'some', MCVideoGroupInfo: 'some', MaxAffiliationsNc2: 'one', MaxTimeSingleTransmit: 'one' },
  ],
  ['9)', 'OnNetwork', { ImplicitAffiliations: 'optional', PresenceStatus: 'optional', RemoteGroupChange: 'optional' }],
  [
    '9)',
    'OnNetwork',
    { DeletionPeriod: 'optional', MaxSimultaneousVideoStreams: 'optional', MandatoryReceiveGroups: 'optional' },
  ],
  ...lists('9)', 'ImplicitAffiliations', 'PresenceStatus', 'RemoteGroupChange', 'MandatoryReceiveGroups'),
  ...lists('9) and 10)', 'GMS-App-Serv-Id', 'IdMS-Token-Endpoint'),
  ['10)', 'OffNetwork', { '@index': 'some', MCVideoGroupInfo: 'some', 'User-Info-ID': 'one' }],
];

const mcdataRel17: readonly Shall[] = [
  ...common,
  ['8) to 10)', '.', { Common: 'one', OnNetwork: 'optional', OffNetwork: 'optional' }],
  ['8)', 'Common', { FileDistribution: 'one', TxRxControl: 'one', GroupEmergencyAlert: 'one' }],
  ['8)', 'Common', { 'MCDataUserID-KMSURI': 'optional', 'One-to-One-Communication': 'optional' }],
  ['8) g)', 'FileDistribution', { 'FD-Cancel-List-Entry': 'some' }],
  ['8) g)', 'FD-Cancel-List-Entry', { 'MCData-ID': 'one', 'MCData-ID-KMSURI': 'one' }],
  [
    '8) j)',
    'One-to-One-Communication',
    { 'One-to-One-CommunicationListEntry': 'some', 'anyExt/EmergencyCall': 'optional' },
  ],
  ['8) j)', 'One-to-One-CommunicationListEntry', { 'MCData-ID': 'one', 'MCData-ID-KMSURI': 'one' }],
  ['8) j)', 'One-to-One-Communication/One-to-One-CommunicationListEntry', { 'ProSeUserID-entry': 'one' }],
  ...lists('8) j)', 'MCDataGroupInitiation'),
  [
    '9)',
    'OnNetwork',
    { '@index': 'some', MCDataGroupInfo: 'some', MaxAffiliationsN2: 'one', 'One-To-One-EmergencyAlert': 'one' },
  ],
  ['9)', 'OnNetwork', { ImplicitAffiliations: 'optional', PresenceStatus: 'optional', RemoteGroupChange: 'optional' }],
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
  ['', 'RulesForAffiliation', { ListOfLocationCriteria: 'one', ListOfActiveFunctionalAliasCriteria: 'optional' }],
  [
    '',
    'RulesForDeaffiliation',
    { ListOfLocationCriteria: 'optional', ListOfActiveFunctionalAliasCriteria: 'optional' },
  ],
  ...lists('', 'ListOfActiveFunctionalAliasCriteria'),
  ...areas('LocationCriteriaForActivation', 'LocationCriteriaForDeactivation', 'ListOfLocationCriteria'),
  proSeEntry,
];

// The text of Rel-19 is not at hand. This much is asked by all three services' earlier texts, and clients need it.
const rel19: readonly Shall[] = [
  ['', '.', { Common: 'some', 'cp:ruleset': 'optional' }],
  ['', 'Common', { MissionCriticalOrganization: 'one' }],
  entryIndex,
];

export const SHALLS: Readonly<Record<Edition['name'], readonly Shall[]>> = {
  'rel13-draft': mcpttRel13,
  rel14: mcvideoRel14,
  rel16: mcpttRel16,
  rel17: mcdataRel17,
  rel19,
};
