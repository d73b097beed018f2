export type Occurrence = 'one' | 'some' | 'optional';

/**
 * What an item of a Structure clause asks of the children of the elements at `parent`: exactly one, at least one,
 * or at most one. `@` marks an attribute, and `|` alternatives. Left out is what the schema or a constraint refuses,
 * and what the Data Semantics clause makes optional.
 */
export type Shall = readonly [item: string, parent: string, children: Readonly<Record<string, Occurrence>>];

export const lists = (item: string, ...parents: string[]): Shall[] =>
  parents.map((parent) => [item, parent, { entry: 'some' }]);

export const PROSE_ENTRY: Shall = ['', 'ProSeUserID-entry', { DiscoveryGroupID: 'some', '@index': 'some' }];

/** The texts of all three services have these, from Rel-14 on. */
export const OUTLINE: readonly Shall[] = [
  ['2)', '.', { Name: 'optional' }],
  [
    '8)',
    'Common',
    { '@index': 'some', UserAlias: 'one', ParticipantType: 'optional', MissionCriticalOrganization: 'one' },
  ],
  ['8) b)', 'UserAlias', { 'alias-entry': 'some' }],
  ['11)', '.', { 'cp:ruleset': 'one' }],
  ['', 'entry', { '@index': 'some' }],
];

/** What both the draft and Rel-16 ask of an MCPTT profile, in the names and places of Rel-16. */
export const MCPTT_CORE: readonly Shall[] = [
  ...OUTLINE,
  ['8)', 'Common', { PrivateCall: 'one', 'MCPTT-group-call': 'one' }],
  ['8) d)', 'PrivateCall', { EmergencyCall: 'some' }],
  ['8) d)', 'PrivateCallList', { 'PrivateCallURI|PrivateCallProSeUser|anyExt': 'some' }],
  ['8) d)', 'PrivateCall/EmergencyCall', { MCPTTPrivateRecipient: 'some' }],
  ['8) e)', 'MCPTT-group-call', { MaxSimultaneousCallsN6: 'one', Priority: 'one' }],
  ['8) e)', 'MCPTT-group-call', { EmergencyCall: 'one', ImminentPerilCall: 'one', EmergencyAlert: 'one' }],
  ['8) e)', 'MCPTT-group-call/EmergencyCall', { MCPTTGroupInitiation: 'some' }],
  ...lists('8) e)', 'MCPTTGroupInitiation'),
  ['9)', 'OffNetwork', { '@index': 'some', MCPTTGroupInfo: 'some' }],
  ['10)', 'OnNetwork', { '@index': 'some', MCPTTGroupInfo: 'some' }],
  ['10)', 'OnNetwork', { MaxAffiliationsN2: 'one', MaxSimultaneousTransmissionsN7: 'one' }],
  ...lists('9) and 10)', 'MCPTTGroupInfo'),
  ...lists('10)', 'ImplicitAffiliations'),
];
