import { tokenOf } from '../../../xml/tree.js';
import { entriesAt } from '../model/entries.js';
import type { Profile } from '../model/profile.js';
import type { PermissionInEffect } from '../permissions/ruleset.js';
import { durationInWords } from './duration.js';
import type { ExplainedList, ExplainedSetting } from './explanation.js';

export type IsGranted = (permission: string) => boolean;

const LIMITS: readonly (readonly [id: string, label: string, paths: readonly string[], unit?: string])[] = [
  [
    'affiliations',
    'Affiliations at once (N2)',
    ['MaxAffiliationsN2', 'MaxAffiliationsNc2', 'OnNetwork/MaxAffiliations', 'MaxAffiliations'],
  ],
  ['group-calls', 'Group calls at once (N6)', ['MaxSimultaneousCallsN6', 'MaxCalls']],
  ['transmissions', 'Transmissions in one call (N7)', ['MaxSimultaneousTransmissionsN7', 'MaxTransmissions']],
  ['call-priority', 'Call priority', ['MC_-group-call/Priority', 'Common/Priority']],
  ['reception-priority', 'Reception priority', ['ReceptionPriority']],
  ['video-streams', 'Video streams at once', ['MaxSimultaneousVideoStreams']],
  ['transmit-time', 'Longest video transmission', ['MaxTimeSingleTransmit'], 's'],
  ['deletion-period', 'Video is deleted after', ['DeletionPeriod'], 'h'],
  ['data-size', 'Largest one-to-one transfer', ['MaxData1To1'], 'MB'],
  ['data-time', 'Longest one-to-one transfer', ['MaxTime1To1']],
  ['authorizations', 'Sign-ins at once', ['user-max-simultaneous-authorizations']],
];

export function explainLimits(profile: Profile, isGranted: IsGranted): ExplainedSetting[] {
  const limits = LIMITS.flatMap(([id, label, paths, unit]) => {
    const [stated] = paths.flatMap((path) => profile.all(path).map(tokenOf));
    // TS 24.484 §9.3.2.6
    if (id === 'video-streams' && isGranted('allow-unlimited-video-streams')) return { id, label, value: 'unlimited' };
    if (stated === undefined) return [];
    return { id, label, value: unit ? `${stated} ${unit}` : durationInWords(stated) };
  });
  if (profile.edition.service !== 'mcdata') return limits;
  // §10.3.2.7: the second-level permission counts only under the top-level one.
  const value = !isGranted('allow-store-comms-in-msgstore')
    ? 'no (the message store is off)'
    : isGranted('allow-store-private-comms-in-msgstore')
      ? 'yes'
      : 'no';
  return [...limits, { id: 'private-message-store', label: 'One-to-one messages are stored', value }];
}

const ONE_TO_ONE = 'One-to-One-CommunicationListEntry/MCData-ID';

const LISTS: readonly (readonly [id: string, label: string, paths: readonly string[], liftedBy?: string])[] = [
  [
    'private-call',
    'May call',
    ['PrivateCallList/PrivateCallURI', 'PrivateCallOnNetwork/PrivateCallURI', 'Common/PrivateCall'],
    'allow-private-call-to-any-user',
  ],
  [
    'incoming-call',
    'May be called by',
    ['IncomingPrivateCallList/PrivateCallURI'],
    'allow-to-receive-private-call-from-any-user',
  ],
  ['one-to-one', 'May send data to', [`One-to-One-Communication/${ONE_TO_ONE}`]],
  [
    'incoming-data',
    'May receive data from',
    [`IncomingOne-to-OneCommunicationList/${ONE_TO_ONE}`],
    'allow-one-to-one-communication-from-any-user',
  ],
  ['functional-aliases', 'Functional aliases', ['OnNetwork/anyExt/FunctionalAliasList']],
  ['remote-group-change', 'May change the selected group of', ['RemoteGroupSelectionURIList', 'RemoteGroupChange']],
  ['presence', 'May see the presence of', ['PresenceStatus']],
  ['mandatory-video', 'Always receives video from', ['MandatoryReceiveGroups']],
];

// Tables 8.3.2.7-7 and 10.3.2.7-4: where these are false, the list reaches nobody.
const NEEDS: Readonly<Record<string, string>> = {
  'private-call': 'allow-private-call',
  'one-to-one': 'allow-transmit-data',
};

export function explainLists(
  profile: Profile,
  permissions: Readonly<Record<string, PermissionInEffect>>,
): ExplainedList[] {
  return LISTS.flatMap(([id, label, paths, liftedBy]) => {
    if (permissions[NEEDS[id] ?? '']?.value === false) return [];
    const anyone = permissions[liftedBy ?? '']?.value === true;
    const entries = anyone ? [] : entriesAt(profile, paths).map(({ uri, name }) => ({ uri, name: name ?? null }));
    return anyone || entries.length > 0 ? { id, label, anyone, entries } : [];
  });
}
