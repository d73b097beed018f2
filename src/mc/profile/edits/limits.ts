import { quote } from '../../../xcap/refusal.js';
import { tokenOf, type XmlElement } from '../../../xml/tree.js';
import type { Profile } from '../model/profile.js';
import { noPlaceFor } from './cannot.js';
import { setValue } from './entries.js';
import { insertAt } from './insert.js';
import { markup } from './markup.js';
import { declaredAt, placeAmong } from './places.js';
import { remove, type Splice } from './splices.js';

/** A limit as it is written, whatever overrides it. */
export interface Limit {
  /** As in an explanation. */
  readonly id: string;
  readonly label: string;
  readonly value: string | null;
  readonly unit: string | null;
  /** A duration is written as in XML Schema, such as `PT5M`. */
  readonly form: 'integer' | 'duration';
  readonly min: number;
  readonly max: number | null;
}

type Row = readonly [id: string, label: string, paths: readonly string[], more?: { unit?: string; max?: number }];

const CALL = 'Common/MC_-group-call';
const PRIORITY = { max: 255 };

const LIMITS: readonly Row[] = [
  [
    'affiliations',
    'Affiliations at once (N2)',
    [
      'OnNetwork/MaxAffiliationsN2',
      'OnNetwork/MaxAffiliationsNc2',
      'OnNetwork/MaxAffiliations',
      'Common/MaxAffiliations',
    ],
  ],
  ['group-calls', 'Group calls at once (N6)', [`${CALL}/MaxSimultaneousCallsN6`, `${CALL}/MaxCalls`]],
  [
    'transmissions',
    'Transmissions in one call (N7)',
    ['OnNetwork/MaxSimultaneousTransmissionsN7', `${CALL}/MaxTransmissions`],
  ],
  ['call-priority', 'Call priority', [`${CALL}/Priority`, 'Common/Priority'], PRIORITY],
  ['reception-priority', 'Reception priority', ['Common/ReceptionPriority'], PRIORITY],
  ['video-streams', 'Video streams at once', ['OnNetwork/MaxSimultaneousVideoStreams']],
  ['transmit-time', 'Longest video transmission', ['OnNetwork/MaxTimeSingleTransmit'], { unit: 's' }],
  ['deletion-period', 'Video is deleted after', ['OnNetwork/DeletionPeriod'], { unit: 'h' }],
  ['data-size', 'Largest one-to-one transfer', ['Common/TxRxControl/MaxData1To1'], { unit: 'MB' }],
  ['data-time', 'Longest one-to-one transfer', ['Common/TxRxControl/MaxTime1To1']],
  ['authorizations', 'Sign-ins at once', ['OnNetwork/anyExt/user-max-simultaneous-authorizations']],
];

// Without the first step, so that MCData's group call is found among the actions.
const stated = (profile: Profile, paths: readonly string[]): XmlElement[] => [
  ...new Set(paths.flatMap((path) => profile.all(path.replace('Common/MC_', 'MC_')))),
];

/** Those that the profile has, or its edition has a place for. */
export function limitsOf(profile: Profile): Limit[] {
  return LIMITS.flatMap(([id, label, paths, { unit = null, max = null } = {}]) => {
    const [element] = stated(profile, paths);
    const place = placeAmong(profile, paths);
    if (!element && !place) return [];
    const type = place && declaredAt(profile, place)?.type;
    return {
      id,
      label,
      value: element ? tokenOf(element) : null,
      unit,
      form: type === 'duration' ? 'duration' : 'integer',
      min: type === 'positiveInteger' ? 1 : 0,
      max: max ?? (type === 'unsignedShort' ? 65535 : null),
    };
  });
}

/** With `null`, the profile states it no more. */
export function setLimit(profile: Profile, id: string, value: string | null): Splice[] {
  const paths = LIMITS.find(([known]) => known === id)?.[2] ?? [];
  const elements = stated(profile, paths);
  if (elements.length > 0) return elements.flatMap((one) => (value === null ? remove(one) : setValue(one, value)));
  const place = placeAmong(profile, paths);
  if (!place) throw noPlaceFor(profile, `the limit ${quote(id)}`);
  const cut = place.lastIndexOf('/');
  return value === null ? [] : [insertAt(profile, place.slice(0, cut), markup(place.slice(cut + 1), value))];
}
