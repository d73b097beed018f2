// The console imports this file too, so it imports nothing.

/** A kind of finding, for a person who has only its id. */
export interface FindingWords {
  readonly title: string;
  readonly cure: string;
}

/** The id under which the errors of a stored document that is no longer valid stand among its findings. */
export const INVALID = 'invalid';

type Row = readonly [id: string, title: string, cure: string];

const NAMED: readonly Row[] = [
  [INVALID, 'The stored document is not valid', 'Correct each error. Until then, an edit that adds none is taken.'],
  [
    'unknown-emergency-group',
    "An emergency call or alert goes to a group that is not among the user's",
    'Add the group, or name another.',
  ],
  [
    'misplaced-entry-info',
    'An emergency target has the entry-info of another kind of target',
    'Use a value that the finding names.',
  ],
  [
    'unknown-implicit-group',
    "An implicit affiliation is not among the user's on-network groups",
    'Add the group, or remove the affiliation.',
  ],
  [
    'too-many-implicit-affiliations',
    'There are more implicit affiliations than the user may have (N2)',
    'Raise the limit, or remove some.',
  ],
  ['repeated-group', 'A group stands twice in one list', 'Remove one.'],
  [
    'parallel-list-length',
    'A list of servers or priorities is not as long as its list of groups',
    'Give one item per group, in the order of the groups.',
  ],
  ['invalid-id', 'A user or group ID is empty, or no URI', 'Give a URI such as sip:name@example.org.'],
  ['repeated-index', 'Two siblings of the same name have the same index', 'Give each its own.'],
  ['speed-range', 'A minimum speed is above the maximum', 'Swap them.'],
  ['discovery-group-length', 'A ProSe discovery group ID is not 3 octets', 'Give 6 hexadecimal digits.'],
  ['draft-priority-range', 'A priority in the Rel-13 draft is above 7', 'Give 0 to 7.'],
  ['draft-recipient-uri', 'A recipient in the Rel-13 draft cannot be called', 'Give a sip: or tel: URI.'],
  ['unknown-permission', 'A permission is known to no edition', 'Use the nearest name, which the finding gives.'],
  ['renamed-permission', 'A permission has the name that another edition gives it', "Use this edition's name."],
  ['permission-namespace', 'A permission is in the wrong namespace', "Put it in the profile's own namespace."],
  [
    'misplaced-permission',
    'A permission stands where it grants nothing',
    "Move it into a rule's actions or, for a group's message store, into that group.",
  ],
  ['unknown-element', 'An extension is known to no edition', 'Check its spelling, or give it a namespace of your own.'],
  ['misplaced-element', 'A known element stands where no client looks for it', 'Move it to where the finding says.'],
  ['borrowed-element', "An extension is of another edition than the profile's", 'Use the forms of one edition.'],
  [
    'unconventional-name',
    'Clients may not find the profile under its name',
    'Name it by its service and index, as in mcptt-user-profile-1.xml, or as its ProfileName.',
  ],
  ['repeated-profile-index', "Two of a user's profiles have the same index", 'Give each its own user-profile-index.'],
  ['none-preselected', 'A user has several profiles, and none is pre-selected', 'Pre-select one.'],
];

/** The findings whose id is a name. Those of the Structure clauses have a path for an id. */
export const NAMED_FINDINGS: ReadonlyMap<string, FindingWords> = new Map(
  NAMED.map(([id, title, cure]) => [id, { title, cure }]),
);

/** What it means for a radio that one of these is missing. */
export const CONSEQUENCES: ReadonlyMap<string, string> = new Map([
  ['Common/MCPTT-group-call', 'Emergency group calls and alerts have no target'],
  ['MCPTT-group-call/EmergencyCall', 'An emergency group call has no target'],
  ['MCPTT-group-call/EmergencyCall/MCPTTGroupInitiation', 'An emergency group call names no group'],
  ['MCPTT-group-call/ImminentPerilCall', 'An imminent peril call has no target'],
  ['MCPTT-group-call/EmergencyAlert', 'An emergency alert has no target'],
  ['MCPTTGroupInitiation/entry', 'An emergency or imminent peril call names no group'],
  ['MCDataGroupInitiation/entry', 'An emergency or imminent peril communication names no group'],
  ['Common/GroupEmergencyAlert', 'A group emergency alert has no target'],
  ['PrivateCall/EmergencyCall', 'An emergency private call has no target'],
  ['PrivateCall/EmergencyCall/MCPTTPrivateRecipient', 'An emergency private call names no user'],
  ['OnNetwork/PrivateEmergencyAlert', 'A private emergency alert has no target'],
  ['OnNetwork/One-To-One-EmergencyAlert', 'A one-to-one emergency alert has no target'],
  ['Common/MissionCriticalOrganization', 'The user belongs to no organisation'],
  ['ruleset', 'The profile states no permissions'],
]);

/** An id that is not known here is its own title. */
export function describeFinding(id: string): FindingWords {
  const [, kind, path] = /^(missing|repeated):(.+)$/.exec(id) ?? [];
  if (!path) return NAMED_FINDINGS.get(id) ?? { title: id, cure: "See the finding's message." };
  const steps = path.split('/');
  const child = steps.pop() ?? '';
  const what = child.startsWith('@') ? `${child.slice(1)} attribute` : `<${child}>`;
  const parent = steps.length > 0 ? steps.map((step) => `<${step}>`).join('') : 'the profile';
  if (kind === 'repeated') return { title: `More than one ${what} in ${parent}`, cure: 'Merge them, or remove one.' };
  return { title: CONSEQUENCES.get(path) ?? `No ${what} in ${parent}`, cure: `Add the ${what} to ${parent}.` };
}
