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
  readonly fallsBack: boolean;
  /** Though it is to a group, the `entry-info` of a user sends it to that user. */
  readonly orUser?: true;
}

// TS 24.484 §8.3.2.7 on "entry-info", and TS 24.483 §5.2.29G.
const TO_GROUP = {
  to: 'group',
  fixed: ['DedicatedGroup'],
  chosen: ['UseCurrentlySelectedGroup'],
  fallsBack: true,
} as const;
export const TO_USER = {
  to: 'user',
  fixed: ['UsePreConfigured'],
  chosen: ['LocallyDetermined'],
  fallsBack: true,
} as const;

const route =
  (kind: string, label: string, permission: string, to: typeof TO_GROUP | typeof TO_USER) =>
  (...paths: string[]): Route => ({ kind, label, permission, ...to, paths });

const ALERT = 'allow-activate-emergency-alert';

export const groupCall = route('emergency-group-call', 'Emergency group call', 'allow-emergency-group-call', TO_GROUP);
export const perilCall = route('imminent-peril-call', 'Imminent peril call', 'allow-imminent-peril-call', TO_GROUP);
export const privateCall = route(
  'emergency-private-call',
  'Emergency private call',
  'allow-emergency-private-call',
  TO_USER,
);
export const alert = route('emergency-alert', 'Emergency alert', ALERT, TO_GROUP);
export const privateAlert = route('private-emergency-alert', 'Private emergency alert', ALERT, TO_USER);

/** As published MCPTT has them, and MCVideo after it. */
export const CALL_ROUTES: readonly Route[] = [
  groupCall('MC_-group-call/EmergencyCall/MC_GroupInitiation'),
  perilCall('ImminentPerilCall/MC_GroupInitiation'),
  privateCall('PrivateCall/EmergencyCall/MC_PrivateRecipient'),
  // TS 24.483 §5.2.43G
  { ...alert('MC_-group-call/EmergencyAlert'), orUser: true },
  privateAlert('PrivateEmergencyAlert'),
];
