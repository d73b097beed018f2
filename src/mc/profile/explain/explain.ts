import { routesOf, targetsOf, type Route } from '../model/emergency-routes.js';
import { userOf, type Entry } from '../model/entries.js';
import { attributeToken, type Profile } from '../model/profile.js';
import { summarize } from '../model/summary.js';
import { permissionsInEffect } from '../permissions/ruleset.js';
import { explainAreas } from './areas.js';
import type { ExplainedRoute, Explanation, Party } from './explanation.js';
import { explainGroups } from './groups.js';
import { explainLimits, explainLists } from './settings.js';

/** `time` decides which rules with a period of validity apply. */
export function explainProfile(profile: Profile, time: number): Explanation {
  const summary = summarize(profile);
  const user = userOf(profile);
  const permissions = permissionsInEffect(profile, time);
  const isGranted = (name: string): boolean => permissions[name]?.value === true;
  return {
    service: profile.edition.service,
    edition: profile.edition.name,
    xui: attributeToken(profile.root, 'XUI-URI') ?? '',
    user: user ? partyOf(user) : null,
    aliases: summary.aliases ?? [],
    organisation: summary.organisation ?? null,
    participantType: profile.value('Common/ParticipantType') ?? null,
    profileName: summary.profileName ?? null,
    index: summary.index ?? null,
    enabled: summary.enabled ?? false,
    preselected: summary.preselected ?? false,
    groups: explainGroups(profile, isGranted('allow-store-comms-in-msgstore')),
    emergency: routesOf(profile).map((route) =>
      explainRoute(profile, route, permissions[route.permission]?.value ?? null),
    ),
    limits: explainLimits(profile, isGranted),
    lists: explainLists(profile, permissions),
    areas: explainAreas(profile),
    permissions,
  };
}

export function partyInWords({ uri, name }: Party): string {
  return name ? `${name} (${uri || 'no ID'})` : uri || 'nobody (the ID is empty)';
}

function partyOf({ uri, name }: Entry): Party {
  return { uri, name: name ?? null };
}

function explainRoute(profile: Profile, route: Route, allowed: boolean | null): ExplainedRoute {
  const { kind, label, permission } = route;
  // MCData has two places for some targets, and they mostly agree.
  const targets = new Map(targetsOf(profile, route).map((target) => [targetInWords(profile, route, target), target]));
  const reaches = [...targets.keys()].join('; ') || 'no target in this profile';
  return { kind, label, permission, allowed, targets: [...targets.values()].map(partyOf), reaches };
}

function targetInWords(profile: Profile, { to, chosen, fallsBack }: Route, target: Entry): string {
  const party = partyInWords(partyOf(target));
  if (chosen.includes(attributeToken(target.element, 'entry-info') ?? '')) {
    return fallsBack ? `the selected ${to}, else ${party}` : `the selected ${to}`;
  }
  const offNetwork = target.element.parent && profile.value('ProSeUserID-entry/User-Info-ID', target.element.parent);
  return offNetwork ? `${party}, or off-network the ProSe user ${offNetwork}` : party;
}
