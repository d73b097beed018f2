import { routesOf, targetsOf } from '../model/emergency-routes.js';
import type { Profile } from '../model/profile.js';
import { contactLists } from './contacts.js';
import { limitsOf, type Limit } from './limits.js';
import { namesOf, type Name } from './names.js';
import { isSelectable, needsProSe, placeOf } from './targets.js';

export interface EditableList {
  readonly id: string;
  readonly label: string;
  readonly entries: readonly { readonly uri: string; readonly name: string | null }[];
}

export interface EditableTarget {
  readonly route: string;
  readonly label: string;
  readonly to: 'group' | 'user' | 'either';
  readonly uri: string | null;
  readonly name: string | null;
  readonly selectable: boolean;
  /** It has no target yet, and one cannot be written without ProSe IDs. */
  readonly needsProSe: boolean;
}

/** What a form can offer: all that a profile's edition has a place for, with the values as they are written. */
export interface Editable {
  readonly names: readonly Name[];
  readonly limits: readonly Limit[];
  readonly lists: readonly EditableList[];
  readonly targets: readonly EditableTarget[];
}

export function editableIn(profile: Profile): Editable {
  const lists = contactLists(profile).map((list) => ({
    ...list,
    entries: list.entries.map(({ uri, name }) => ({ uri, name: name ?? null })),
  }));
  return { names: namesOf(profile), limits: limitsOf(profile), lists, targets: editableTargets(profile) };
}

function editableTargets(profile: Profile): EditableTarget[] {
  return routesOf(profile).flatMap((route) => {
    const [target] = targetsOf(profile, route);
    const place = placeOf(profile, route);
    if (!target && !place) return [];
    return {
      route: route.kind,
      label: route.label,
      to: route.orUser ? 'either' : route.to,
      uri: target?.uri ?? null,
      name: target?.name ?? null,
      selectable: target !== undefined && isSelectable(route, target),
      needsProSe: !target && place !== undefined && needsProSe(profile, place),
    };
  });
}
