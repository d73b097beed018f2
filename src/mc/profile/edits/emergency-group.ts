import { goesTo, routesOf, targetsOf, type Route } from '../model/emergency-routes.js';
import type { Profile } from '../model/profile.js';
import { noPlaceFor } from './cannot.js';
import type { Named } from './entries.js';
import type { Step } from './splices.js';
import { dedicate, placeOf } from './targets.js';

const KINDS = ['emergency-group-call', 'emergency-alert'];

/** The emergency group call and the emergency alert always reach `group`. An imminent peril call keeps its own. */
export function setEmergencyGroup(profile: Profile, group: Named): Step[] {
  const routes = routesOf(profile).filter((route) => KINDS.includes(route.kind) && canReachGroup(profile, route));
  if (routes.length === 0) throw noPlaceFor(profile, 'an emergency group');
  return routes.map((route) => (current) => dedicate(current, route, group));
}

// MCData's emergency call is optional, and in Rel-19 cannot be written without a private recipient.
function canReachGroup(profile: Profile, route: Route): boolean {
  const targets = targetsOf(profile, route);
  if (targets.length > 0) return targets.some((target) => goesTo(route, target) === 'group');
  const place = route.to === 'user' ? undefined : placeOf(profile, route);
  return place !== undefined && !place.includes('anyExt');
}
