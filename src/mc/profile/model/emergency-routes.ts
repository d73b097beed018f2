import { entriesAt, type Entry } from './entries.js';
import type { Profile } from './profile.js';

/** A kind of emergency call or alert, and where a profile says whom it reaches. */
export interface Route {
  readonly kind: string;
  readonly label: string;
  readonly permission: string;
  readonly to: 'group' | 'user';
  readonly paths: readonly string[];
  /** The values of `entry-info` that mean "always this target", and "the user's choice". */
  readonly fixed: readonly string[];
  readonly chosen: readonly string[];
  /** The target applies when the user is to choose and has not. */
  readonly fallsBack?: true;
}

const toGroup = { to: 'group', fixed: ['DedicatedGroup'], chosen: ['UseCurrentlySelectedGroup'] } as const;
const toUser = { to: 'user', fixed: ['UsePreConfigured'], chosen: ['LocallyDetermined'] } as const;

const groupCall = {
  kind: 'emergency-group-call',
  label: 'Emergency group call',
  permission: 'allow-emergency-group-call',
};
const peril = { kind: 'imminent-peril-call', label: 'Imminent peril call', permission: 'allow-imminent-peril-call' };
const privateCall = {
  kind: 'emergency-private-call',
  label: 'Emergency private call',
  permission: 'allow-emergency-private-call',
};
const alert = { kind: 'emergency-alert', label: 'Emergency alert', permission: 'allow-activate-emergency-alert' };
const privateAlert = { ...alert, kind: 'private-emergency-alert', label: 'Private emergency alert' };

// TS 24.484 §8.3.2.7 and §10.3.2.7, on "entry-info". MCData keeps its group call among the extensions.
const CURRENT: readonly Route[] = [
  {
    ...groupCall,
    ...toGroup,
    fallsBack: true,
    paths: ['MC_-group-call/EmergencyCall/MC_GroupInitiation', 'anyExt/EmergencyCall/MC_GroupInitiation'],
  },
  { ...peril, ...toGroup, fallsBack: true, paths: ['ImminentPerilCall/MC_GroupInitiation'] },
  {
    ...privateCall,
    ...toUser,
    paths: ['PrivateCall/EmergencyCall/MC_PrivateRecipient', 'anyExt/EmergencyCall/MC_PrivateRecipient'],
  },
  { ...alert, ...toGroup, fallsBack: true, paths: ['MC_-group-call/EmergencyAlert', 'Common/GroupEmergencyAlert'] },
  { ...privateAlert, ...toUser, fallsBack: true, paths: ['PrivateEmergencyAlert', 'One-To-One-EmergencyAlert'] },
];

// §7.4.2.7 of the draft
const DRAFT: readonly Route[] = [
  {
    ...groupCall,
    to: 'group',
    paths: ['EmergencyCall/MCPTTGroupInitiation'],
    fixed: ['DedicatedEmergencyGroup'],
    chosen: ['UseCurrentSelectedGroupForEmergency', 'UseCurrentlySelectedGroupforEmergency'],
  },
  {
    ...peril,
    to: 'group',
    paths: ['ImminentPerilCall/MCPTTGroupInitiation'],
    fixed: ['DedicatedImminentPerilGroup'],
    chosen: ['UseCurrentlySelectedGroupforImminentPeril'],
  },
  { ...privateCall, ...toUser, paths: ['EmergencyCall/Recipient'] },
  { ...alert, ...toUser, paths: ['EmergencyAlert/Recipient'] },
];

/** MCVideo Rel-14 has the permissions, but no place for a target. */
export function routesOf({ edition }: Profile): readonly Route[] {
  return edition.name === 'rel13-draft' ? DRAFT : CURRENT;
}

/** Each route with its targets. */
export function routed(profile: Profile): { route: Route; targets: Entry[] }[] {
  return routesOf(profile).map((route) => ({ route, targets: targetsOf(profile, route) }));
}

export function targetsOf(profile: Profile, { paths }: Route): Entry[] {
  return entriesAt(profile, paths);
}
