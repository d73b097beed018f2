import { TO_USER, type Route } from '../editions/routes.js';
import { entriesAt, type Entry } from './entries.js';
import { attributeToken, type Profile } from './profile.js';

export type { Route };

export function routesOf({ edition }: Profile): readonly Route[] {
  return edition.routes;
}

/** Each route with its targets. */
export function routed(profile: Profile): { route: Route; targets: Entry[] }[] {
  return routesOf(profile).map((route) => ({ route, targets: targetsOf(profile, route) }));
}

export function targetsOf(profile: Profile, { paths }: Route): Entry[] {
  return entriesAt(profile, paths);
}

const OF_USERS: readonly string[] = [...TO_USER.fixed, ...TO_USER.chosen];

/** The values of `entry-info` that mean something for a route. */
export function usagesOf({ fixed, chosen, orUser }: Route): string[] {
  return [...fixed, ...chosen, ...(orUser ? OF_USERS : [])];
}

/** The route as it runs to one target, whose `entry-info` may make it one to a user. */
export function routeTo(route: Route, { element }: Entry): Route {
  const isUser = route.orUser && OF_USERS.includes(attributeToken(element, 'entry-info') ?? '');
  return isUser ? { ...route, ...TO_USER } : route;
}

export function goesTo(route: Route, target: Entry): Route['to'] {
  return routeTo(route, target).to;
}

/** The targets that are groups. */
export function emergencyGroups(profile: Profile): readonly { route: Route; target: Entry }[] {
  return profile.once(readEmergencyGroups);
}

function readEmergencyGroups(profile: Profile): { route: Route; target: Entry }[] {
  const found = [];
  for (const { route, targets } of profile.once(routed)) {
    for (const target of targets) if (goesTo(route, target) === 'group') found.push({ route, target });
  }
  return found;
}
