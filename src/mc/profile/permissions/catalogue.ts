import type { Service } from '../../services.js';

export interface Permission {
  readonly name: string;
  readonly topic: string;
  /** What the user may do if it is true. */
  readonly meaning: string;
  /** `null` where the standard states none. An edition says whether it has this one. */
  readonly default: boolean | null;
}

type Row = readonly [
  name: string,
  services: readonly Service[],
  meaning: string,
  defaults?: Partial<Record<Service, boolean>>,
];

/** The one permission that stands in a group, and not in a rule. */
export const GROUP_STORE = 'allow-store-group-comm-in-msgstore';

const PTT: readonly Service[] = ['mcptt'];
const VIDEO: readonly Service[] = ['mcvideo'];
const DATA: readonly Service[] = ['mcdata'];
const CALLS: readonly Service[] = ['mcptt', 'mcvideo'];
const VIDEO_AND_DATA: readonly Service[] = ['mcvideo', 'mcdata'];
const ALL: readonly Service[] = ['mcptt', 'mcvideo', 'mcdata'];

// TS 24.484 §8.3.2.7, §9.3.2.7 and §10.3.2.7. The defaults for floor control protection, presence status and
// aliases stand in TS 24.483. The meaning of a permission that only Rel-19 has is read from its name.
const TOPICS: Readonly<Record<string, readonly Row[]>> = {
  Emergency: [
    ['allow-emergency-group-call', ALL, 'Start an emergency group call'],
    ['allow-cancel-group-emergency', CALLS, "End a group's state of emergency"],
    ['allow-emergency-private-call', ALL, 'Start an emergency call to one user'],
    ['allow-cancel-private-emergency-call', ALL, 'Lower an emergency call to one user to normal priority'],
    ['allow-imminent-peril-call', ALL, 'Start an imminent peril group call'],
    ['allow-cancel-imminent-peril', ALL, "End a group's state of imminent peril"],
    ['allow-activate-emergency-alert', ALL, 'Raise an emergency alert'],
    ['allow-cancel-emergency-alert', ALL, 'Withdraw an emergency alert'],
    ['allow-cancel-emergency-alert-any-user', VIDEO_AND_DATA, "Withdraw any user's emergency alert"],
  ],
  'Private calls': [
    ['allow-private-call', CALLS, 'Make private calls', { mcptt: false, mcvideo: false }],
    ['allow-private-call-to-any-user', CALLS, 'Call users who are not on the private call list', { mcptt: false }],
    ['allow-private-call-participation', CALLS, 'Take part in private calls when invited'],
    [
      'allow-to-receive-private-call-from-any-user',
      CALLS,
      'Be called by users who are not on the incoming list',
      { mcptt: false },
    ],
    ['allow-manual-commencement', CALLS, 'Make calls that the other side has to answer'],
    ['allow-automatic-commencement', CALLS, 'Make calls that are answered automatically'],
    ['allow-force-auto-answer', CALLS, 'Make the other side answer, whatever its setting'],
    ['allow-failure-restriction', CALLS, 'Keep the reason for a failed call from being told'],
    ['allow-private-call-media-protection', CALLS, 'Protect the media of private calls', { mcptt: true }],
    ['allow-private-call-floor-control-protection', PTT, 'Protect the floor control of private calls', { mcptt: true }],
    ['allow-query-availability-for-private-calls', CALLS, 'Ask whether a user can take a private call'],
    ['allow-request-private-call-call-back', PTT, 'Ask a user to call back'],
    ['allow-cancel-private-call-call-back', PTT, 'Withdraw a request to call back'],
    ['allow-request-first-to-answer-call', PTT, 'Ring several users and talk to the first who answers'],
    ['allow-call-transfer', PTT, 'Transfer a call to a listed user or alias'],
    ['allow-call-transfer-to-any-user', PTT, 'Transfer a call to anyone'],
    ['allow-call-forwarding', PTT, 'Have calls forwarded'],
    ['allow-call-forward-manual-input', PTT, 'Forward a ringing call by hand'],
  ],
  Groups: [
    ['allow-request-affiliated-groups', ALL, 'See which groups a user is affiliated to'],
    ['allow-request-to-affiliate-other-users', ALL, 'Affiliate other users to groups, or take them out'],
    ['allow-recommend-to-affiliate-other-users', ALL, 'Suggest to other users that they affiliate'],
    ['allow-regroup', ALL, 'Combine groups or users for a time'],
    ['allow-create-group-broadcast-group', ALL, 'Create a broadcast group of groups'],
    ['allow-create-user-broadcast-group', ALL, 'Create a broadcast group of users'],
    ['allow-to-receive-non-acknowledged-users-information', PTT, 'Learn who has not acknowledged a group call'],
  ],
  'Ad hoc groups': [
    ['allow-adhoc-group-call', CALLS, 'Start an ad hoc group call'],
    ['allow-adhoc-group-call-participation', CALLS, 'Take part in ad hoc group calls'],
    ['allow-emergency-adhoc-group-call', CALLS, 'Start an emergency ad hoc group call'],
    ['allow-imminent-peril-adhoc-group-call', CALLS, 'Start an imminent peril ad hoc group call'],
    ['allow-to-recv-adhoc-group-call-participants-info', CALLS, 'Learn who is in an ad hoc group call'],
    ['allow-to-modify-adhoc-group-call-participants-info', CALLS, 'Change who is in an ad hoc group call'],
    ['allow-activate-adhoc-group-emergency-alert', ALL, 'Raise an emergency alert to an ad hoc group'],
    ['allow-cancel-adhoc-group-emergency-alert', ALL, 'Withdraw an emergency alert to an ad hoc group'],
    [
      'allow-to-recv-adhoc-group-emergency-alert-participants-info',
      ALL,
      'Learn whom an ad hoc emergency alert has reached',
    ],
    [
      'allow-to-setup-adhoc-group-call-using-emergency-alert-adhoc-group',
      CALLS,
      'Call the ad hoc group of an emergency alert',
    ],
    ['allow-adhoc-group-data-comn', DATA, 'Start a data communication with an ad hoc group'],
    ['allow-adhoc-group-data-comn-participation', DATA, 'Take part in ad hoc group data communications'],
    ['allow-emergency-adhoc-group-data-comn', DATA, 'Start an emergency data communication with an ad hoc group'],
    [
      'allow-imminent-peril-adhoc-group-data-comn',
      DATA,
      'Start an imminent peril data communication with an ad hoc group',
    ],
    ['allow-to-recv-adhoc-group-data-comn-participants-info', DATA, 'Learn who is in an ad hoc data communication'],
    ['allow-to-modify-adhoc-group-data-comn-participants-info', DATA, 'Change who is in an ad hoc data communication'],
    [
      'allow-to-setup-data-comn-using-emergency-alert-adhoc-group',
      DATA,
      'Send data to the ad hoc group of an emergency alert',
    ],
  ],
  Transmission: [
    ['allow-override-of-transmission', PTT, 'Talk over the other side of a private call'],
    ['allow-revoke-transmit', CALLS, 'Take the right to transmit from another participant'],
    ['allow-trigger-remote-floor-request', PTT, "Make another user's radio ask for the floor"],
    ['allow-location-info-when-talking', PTT, 'Share the location while talking'],
    ['allow-request-override', VIDEO, 'Ask to displace a running video transmission'],
    ['allow-select-override', VIDEO, 'Choose which video transmissions can be displaced'],
    ['allow-override-group-call', VIDEO, 'Let private video displace group video'],
  ],
  Video: [
    ['allow-modify-video', VIDEO, "Change the settings of another user's video stream"],
    ['allow-renegotiate-codec', VIDEO, 'Change the codec during a transmission'],
    ['allow-push-video', VIDEO, 'Push video to another user'],
    ['allow-auto-send-notify', VIDEO, 'Switch on or off the notices that video is being pushed to someone'],
    ['allow-unlimited-video-streams', VIDEO, 'Receive any number of video streams at once'],
    ['allow-auto-recv', VIDEO, 'Receive video without accepting it first'],
    ['allow-auto-recv-emergency', VIDEO, 'Receive emergency video without accepting it first'],
    ['allow-auto-recv-imminent-peril', VIDEO, 'Receive imminent peril video without accepting it first'],
  ],
  Data: [
    ['allow-transmit-data', DATA, 'Send data'],
    [
      'allow-one-to-one-communication-from-any-user',
      DATA,
      'Receive data from users who are not on the incoming list',
      { mcdata: false },
    ],
    ['allow-store-comms-in-msgstore', DATA, 'Use the message store at all'],
    ['allow-store-private-comms-in-msgstore', DATA, 'Keep one-to-one communications in the message store'],
    [GROUP_STORE, DATA, "Keep a group's communications in the message store (set in each group)"],
  ],
  'Remote control': [
    ['allow-request-remote-initiated-ambient-listening', PTT, "Listen in through another user's radio"],
    ['allow-request-locally-initiated-ambient-listening', PTT, 'Let another user listen in through this radio'],
    ['allow-request-remote-initiated-ambient-viewing', VIDEO, "Look through another user's camera unannounced"],
    ['allow-request-locally-initiated-ambient-viewing', VIDEO, 'Let another user look through this camera unannounced'],
    ['allow-request-remote-init-private-call', PTT, "Make another user's radio start a private call"],
    ['allow-request-remote-init-group-call', PTT, "Make another user's radio start a group call"],
    ['allow-camera-control', VIDEO, 'Steer and adjust a camera on a device'],
    ['allow-remote-control', VIDEO, 'Adjust the video of another device'],
    ['allow-display-remote-ue', VIDEO, 'See what another device can do'],
    ['allow-remote-camera', VIDEO, "Switch on another user's camera"],
    ['allow-enable-disable-user', ALL, 'Bar other users from the service, or let them back in'],
    ['allow-enable-disable-UE', ALL, 'Bar other devices from the service, or let them back in'],
  ],
  'Presence and aliases': [
    ['allow-presence-status', ALL, 'Show as present on the network', { mcptt: false }],
    ['allow-request-presence', ALL, 'Ask whether a user is on the network'],
    ['allow-create-delete-user-alias', ALL, "Create and delete users' aliases", { mcptt: false }],
    ['allow-query-functional-alias-other-user', ALL, 'See which functional aliases another user holds'],
    ['allow-takeover-functional-alias-other-user', ALL, 'Take a functional alias from another user'],
    ['allow-functional-alias-binding-with-group', ALL, 'Tie a functional alias to groups'],
  ],
  'Off-network': [
    ['allow-offnetwork', CALLS, 'Work without the network'],
    ['allow-off-network', VIDEO_AND_DATA, 'Work without the network'],
    ['allow-manual-off-network-switch', CALLS, 'Leave the network by hand'],
    ['allow-off-network-manual-switch', VIDEO_AND_DATA, 'Leave the network by hand'],
    ['allow-off-network-group-call-change-to-emergency', CALLS, 'Raise an off-network group call to an emergency call'],
    [
      'allow-imminent-peril-change',
      CALLS,
      'Raise an off-network group call to an imminent peril call',
      { mcptt: true },
    ],
    ['allow-listen-both-overriding-and-overridden', PTT, 'Hear both talkers when one talks over the other off-network'],
    ['allow-transmit-during-override', PTT, 'Transmit while one talks over another off-network'],
  ],
};

function catalogueOf(service: Service): ReadonlyMap<string, Permission> {
  const permissions = Object.entries(TOPICS).flatMap(([topic, rows]) =>
    rows
      .filter(([, services]) => services.includes(service))
      .map(([name, , meaning, defaults]): Permission => ({
        name,
        topic,
        meaning,
        default: defaults?.[service] ?? null,
      })),
  );
  return new Map(permissions.map((permission) => [permission.name, permission]));
}

/** Every permission of any edition of a service, by name, in the order of their topics. */
export const PERMISSIONS: Readonly<Record<Service, ReadonlyMap<string, Permission>>> = {
  mcptt: catalogueOf('mcptt'),
  mcvideo: catalogueOf('mcvideo'),
  mcdata: catalogueOf('mcdata'),
};
