import { routesOf, routeTo, targetsOf, usagesOf, type Route } from '../model/emergency-routes.js';
import type { Entry } from '../model/entries.js';
import { attributeToken } from '../model/profile.js';
import type { ExplainedRoute, Explanation, Party } from './explanation.js';
import { partyOf } from './parties.js';
import type { Reader } from './reader.js';
import { partyInFull } from './words.js';

export function explainEmergency(reader: Reader, permissions: Explanation['permissions']): ExplainedRoute[] {
  return routesOf(reader.profile).map((route) => {
    const { kind, label, permission } = route;
    // MCData has two places for some targets, and they mostly agree.
    const targets = new Map<string, Party>();
    for (const target of targetsOf(reader.profile, route).filter(({ element }) => reader.counts(element))) {
      const party = partyOf(reader, target);
      targets.set(targetInWords(route, target, partyInFull(party)), party);
    }
    const reaches = [...targets.keys()].join('; ') || 'no target in this profile';
    const allowed = permissions[permission]?.value ?? null;
    return { kind, label, permission, allowed, targets: [...targets.values()], reaches };
  });
}

function targetInWords(route: Route, target: Entry, party: string): string {
  const info = attributeToken(target.element, 'entry-info');
  if (info === undefined) return party;
  if (!usagesOf(route).includes(info)) return `${party}, under the entry-info ${info}, which means nothing here`;
  const { to, chosen, fallsBack } = routeTo(route, target);
  if (!chosen.includes(info)) return to === route.to ? party : `the ${to} ${party}`;
  return fallsBack ? `the selected ${to}, else ${party}` : `the selected ${to} (the entry, ${party}, is not used)`;
}
