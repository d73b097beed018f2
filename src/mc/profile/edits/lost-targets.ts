import { quote } from '../../../xcap/refusal.js';
import { goesTo, routesOf, targetsOf, type Route } from '../model/emergency-routes.js';
import type { Profile } from '../model/profile.js';
import { permissionsInEffect } from '../permissions/ruleset.js';
import { hasId } from './entries.js';
import { findGroup } from './groups.js';
import { placeOf } from './targets.js';

/**
 * A sentence for each emergency call or alert that a change leaves without a target among the user's groups.
 * What was wrong in the same way before is not the change's doing, and must not keep a lost radio from being disabled.
 */
export function lostTargets(before: Profile, after: Profile, time: number): string[] {
  if (before === after) return [];
  const isAllowed = (profile: Profile, { permission }: Route): boolean =>
    permissionsInEffect(profile, time)[permission]?.value === true;

  return routesOf(after).flatMap((route) => {
    if (route.to === 'user') return [];
    const label = `The ${route.label.toLowerCase()}`;
    const targets = targetsOf(after, route);
    if (targets.length === 0) {
      const isNew = placeOf(after, route) && isAllowed(after, route) && !isAllowed(before, route);
      return isNew ? `${label} would be allowed, but the profile names no group for it.` : [];
    }
    const sentences = targets.flatMap((target) => {
      const { uri } = target;
      if (goesTo(route, target) === 'user' || findGroup(after, uri, 'on')) return [];
      const isOffNetwork = findGroup(after, uri) !== undefined;
      const formers = targetsOf(before, route);
      const isNew = !formers.some((former) => hasId(former, uri));
      const isLost = isOffNetwork
        ? findGroup(before, uri, 'on') !== undefined ||
          (isNew && formers.some((former) => findGroup(before, former.uri, 'on')))
        : findGroup(before, uri) !== undefined || isNew || (isAllowed(after, route) && !isAllowed(before, route));
      const groups = isOffNetwork ? 'on-network groups' : 'groups';
      return isLost ? `${label} would go to ${quote(uri)}, which would not be among the user's ${groups}.` : [];
    });
    return [...new Set(sentences)];
  });
}
