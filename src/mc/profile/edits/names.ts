import { tokenOf, type XmlElement } from '../../../xml/tree.js';
import { userOf } from '../model/entries.js';
import type { Profile } from '../model/profile.js';
import { cannot } from './cannot.js';
import { setDisplayName, setLabel, setValue } from './entries.js';
import { insertAt } from './insert.js';
import { markup } from './markup.js';
import { remove, type Splice, type Step } from './splices.js';

export const NAME_FIELDS = ['user', 'profile', 'organisation', 'participant-type'] as const;
export type NameField = (typeof NAME_FIELDS)[number];

export interface Name {
  readonly field: NameField;
  readonly label: string;
  /** Empty where there is none. */
  readonly value: string;
}

const IN_COMMON = { organisation: 'MissionCriticalOrganization', 'participant-type': 'ParticipantType' } as const;

export function namesOf(profile: Profile): Name[] {
  const inCommon = (field: keyof typeof IN_COMMON): string => profile.value(`Common/${IN_COMMON[field]}`) ?? '';
  return [
    { field: 'user', label: 'Name', value: userOf(profile)?.name ?? '' },
    { field: 'profile', label: 'Profile name', value: profile.value('ProfileName') ?? '' },
    { field: 'organisation', label: 'Organisation', value: inCommon('organisation') },
    { field: 'participant-type', label: 'Participant type', value: inCommon('participant-type') },
  ];
}

/** An empty value removes the name. */
export function setName(profile: Profile, field: NameField, value: string): Splice[] {
  if (field === 'profile') return setLabel(profile, profile.root, 'ProfileName', 'Status', value);
  if (field === 'user') {
    const user = userOf(profile);
    if (!user) throw cannot('the profile has no user ID to give a name to');
    return setDisplayName(profile, user, value);
  }
  const elements = profile.below(profile.root, `Common/${IN_COMMON[field]}`);
  if (elements.length > 0) return elements.flatMap((element) => (value ? setValue(element, value) : remove(element)));
  return value ? [insertAt(profile, 'Common', markup(IN_COMMON[field], value))] : [];
}

/** Those that stay keep their index and language. */
export function setAliases(aliases: readonly string[]): Step[] {
  const entries = (profile: Profile): readonly XmlElement[] => profile.all('UserAlias/alias-entry');
  const add =
    (alias: string): Step =>
    (profile) =>
      entries(profile).some((entry) => tokenOf(entry) === alias)
        ? []
        : [insertAt(profile, 'Common/UserAlias', markup('alias-entry', alias, { index: '1' }))];
  const prune: Step = (profile) =>
    entries(profile)
      .filter((entry) => !aliases.includes(tokenOf(entry)))
      .map(remove);
  return [prune, ...aliases.map(add)];
}
