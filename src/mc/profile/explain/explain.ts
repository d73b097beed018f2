import { normalizeXui } from '../../../xcap/address.js';
import type { Acceptance } from '../../verdict.js';
import { INVALID } from '../check/findings/catalogue.js';
import { userOf } from '../model/entries.js';
import { attributeToken, toBoolean, toInteger, type Profile } from '../model/profile.js';
import { readsPermission } from '../permissions/ruleset.js';
import { explainEmergency } from './emergency.js';
import type { Explanation, Section } from './explanation.js';
import { explainGroups } from './groups.js';
import { explainLimits } from './limits.js';
import { explainLists } from './lists.js';
import { explainOthers } from './others.js';
import { namedParty } from './parties.js';
import { explainPermissions, explainRules, type IsGranted, type ValueOf } from './permissions.js';
import { Reader } from './reader.js';
import { explainSettings, FORWARDING, IDENTITY, SERVERS } from './settings.js';
import { explainTriggers } from './triggers.js';

/** What is known of a profile beyond its text. */
export interface Circumstances {
  /** With any errors among its findings. */
  readonly verdict?: Pick<Acceptance, 'findings'> & { readonly errorCount?: number };
  /** The user has no other profile of this service. */
  readonly only?: boolean;
}

/** `time` decides which rules with a period of validity apply. */
export function explainProfile(profile: Profile, time: number, { verdict, only }: Circumstances = {}): Explanation {
  const { root, edition } = profile;
  const reader = new Reader(profile, time);
  const permissions = explainPermissions(reader);
  const valueOf: ValueOf = (name) => (readsPermission(edition, name) ? (permissions[name]?.value ?? null) : null);
  const isGranted: IsGranted = (name) => valueOf(name) === true;
  const xui = attributeToken(root, 'XUI-URI') ?? '';
  const user = userOf(profile);
  const isMarked = reader.value('Pre-selected-indication') !== undefined;
  const errors = (verdict?.findings ?? []).filter(({ id }) => id === INVALID);
  const triggers = explainTriggers(reader);

  const fields = {
    service: edition.service,
    edition: edition.name,
    xui,
    user: user ? namedParty(reader, user) : null,
    aliases: reader.all('UserAlias/alias-entry').map((alias) => reader.take(alias)),
    organisation: reader.value('Common/MissionCriticalOrganization') ?? null,
    participantType: reader.value('Common/ParticipantType') ?? null,
    profileName: reader.value('ProfileName') ?? null,
    index: toInteger(attributeToken(root, 'user-profile-index')) ?? null,
    enabled: toBoolean(reader.value('Status')) ?? false,
    // TS 24.484 §8.3.2.7, on <Pre-selected-indication>
    preselected: isMarked || only === true,
    preselectedByDefault: !isMarked && only === true,
    preselectable: edition.numbered,
    errors: errors.map(({ line, message }) => ({ line, message })),
    errorCount: verdict?.errorCount ?? errors.length,
    groups: explainGroups(reader, isGranted('allow-store-comms-in-msgstore')),
    emergency: explainEmergency(reader, permissions),
    limits: explainLimits(reader, isGranted),
    lists: explainLists(reader, valueOf, (name) => permissions[name]?.value ?? null),
    areas: triggers.areas,
    permissions,
  };
  const owner = user && normalizeXui(user.uri) !== normalizeXui(xui) ? [{ label: 'Stored for', value: xui }] : [];
  const sections: Section[] = [
    { id: 'identity', title: 'Identity', rows: [...owner, ...explainSettings(reader, IDENTITY)] },
    { id: 'servers', title: 'Servers', rows: explainSettings(reader, SERVERS) },
    { id: 'forwarding', title: 'Call forwarding', rows: explainSettings(reader, FORWARDING) },
    { id: 'automatic', title: 'Automatic changes', rows: triggers.rows },
    { id: 'rules', title: 'Rules with conditions', rows: explainRules(reader) },
    { id: 'ignored', title: 'Stated, but without effect', rows: reader.ignored },
    // This has to come last: it lists what the others have left.
    { id: 'others', title: 'Other values, as they are written', rows: explainOthers(reader) },
  ];
  return { ...fields, sections: sections.filter(({ rows }) => rows.length > 0) };
}
