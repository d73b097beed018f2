import { durationInWords } from './duration.js';
import type { ExplainedSetting } from './explanation.js';
import type { IsGranted } from './permissions.js';
import type { Reader } from './reader.js';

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

export function explainLimits(reader: Reader, isGranted: IsGranted): ExplainedSetting[] {
  const limits = LIMITS.flatMap(([id, label, paths, unit]): ExplainedSetting[] => {
    const stated = [...new Set(reader.all(...paths))].map((element) => {
      const text = reader.take(element);
      return { value: unit ? `${text} ${unit}` : durationInWords(text), parent: element.parent?.local ?? '' };
    });
    // TS 24.484 §9.3.2.6
    if (id === 'video-streams' && isGranted('allow-unlimited-video-streams')) {
      for (const { value } of stated) reader.ignored.push({ label, value: `${value}: any number is allowed` });
      return [{ id, label, value: 'unlimited' }];
    }
    // The draft has two places for some limits, and MCVideo may have several networks.
    return stated
      .filter(({ value }, index) => index === 0 || value !== stated[0]?.value)
      .map(({ value, parent }, index) =>
        index === 0
          ? { id, label, value }
          : { id: `${id}-${index + 1}`, label: `${label}, again in <${parent}>`, value },
      );
  });
  if (reader.profile.edition.service !== 'mcdata') return limits;
  // §10.3.2.7: the second-level permission counts only under the top-level one.
  const value = !isGranted('allow-store-comms-in-msgstore')
    ? 'no (the message store is off)'
    : isGranted('allow-store-private-comms-in-msgstore')
      ? 'yes'
      : 'no';
  return [...limits, { id: 'private-message-store', label: 'One-to-one messages are stored', value }];
}
