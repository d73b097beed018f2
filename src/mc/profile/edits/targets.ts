import { quote } from '../../../xcap/refusal.js';
import { attributeOf } from '../../../xml/tree.js';
import { TO_USER } from '../editions/routes.js';
import { goesTo, routesOf, routeTo, targetsOf, type Route } from '../model/emergency-routes.js';
import type { Entry } from '../model/entries.js';
import { attributeToken, type Profile } from '../model/profile.js';
import { cannot, noPlaceFor } from './cannot.js';
import { entryOf, hasId, setDisplayName, setUri, type Named } from './entries.js';
import { findGroup } from './groups.js';
import { insertAt } from './insert.js';
import { markup, type Markup } from './markup.js';
import { declaredAt, placeAmong } from './places.js';
import { proSeEntry, setProSe, type ProSe } from './prose.js';
import { addAttribute, setAttribute, type Splice } from './splices.js';

export interface Target extends Named {
  /** The user's selection goes first, and this is the fallback. Absent, it stays as it is. */
  readonly selectable?: boolean | undefined;
  /** Whom a private call reaches off-network. */
  readonly proSe?: ProSe | undefined;
}

const GROUP_CALL = 'Common/MC_-group-call';
const ONE_TO_ONE = 'Common/One-to-One-Communication/anyExt/EmergencyCall';

// Where a route's first target is written, in one edition or another.
const PLACES: Readonly<Record<string, readonly string[]>> = {
  'emergency-group-call': [`${GROUP_CALL}/EmergencyCall/MC_GroupInitiation`, `${ONE_TO_ONE}/MC_GroupInitiation`],
  'imminent-peril-call': [`${GROUP_CALL}/ImminentPerilCall/MC_GroupInitiation`],
  'emergency-private-call': [
    'Common/PrivateCall/EmergencyCall/MC_PrivateRecipient',
    `${ONE_TO_ONE}/MC_PrivateRecipient`,
    `${GROUP_CALL}/EmergencyCall/Recipient`,
  ],
  'emergency-alert': [
    `${GROUP_CALL}/EmergencyAlert/Recipient`,
    `${GROUP_CALL}/EmergencyAlert`,
    'Common/GroupEmergencyAlert',
  ],
  'private-emergency-alert': ['OnNetwork/PrivateEmergencyAlert', 'OnNetwork/One-To-One-EmergencyAlert'],
};

export function placeOf(profile: Profile, { kind }: Route): string | undefined {
  return placeAmong(profile, PLACES[kind] ?? []);
}

export function isSelectable(route: Route, target: Entry): boolean {
  return routeTo(route, target).chosen.includes(attributeToken(target.element, 'entry-info') ?? '');
}

/** Whether a first target cannot be written without ProSe IDs. */
export function needsProSe(profile: Profile, place: string): boolean {
  return declaredAt(profile, `${place}/ProSeUserID-entry`)?.required ?? false;
}

/** Makes `target` the one of a route. An alert goes to a user if the ID is none of the user's groups. */
export function setTarget(profile: Profile, kind: string, target: Target): Splice[] {
  const route = routesOf(profile).find((candidate) => candidate.kind === kind);
  if (!route) throw noPlaceFor(profile, `the target of ${quote(kind)}`);
  const modes = route.orUser && !findGroup(profile, target.uri) ? TO_USER : route;
  const entries = targetsOf(profile, route);
  if (entries.length === 0) return [addTarget(profile, route, target, modes)];
  // The draft may list several recipients. The first is changed, as is a group in each of MCData's two places.
  const firsts = entries.filter(({ element }, at) => element.parent !== entries[at - 1]?.element.parent);
  return firsts.flatMap((entry) => {
    const selectable = target.selectable ?? isSelectable(route, entry);
    return aim(profile, entry, target, selectable ? modes.chosen : modes.fixed, selectable);
  });
}

/** Makes a route always reach `group`, but for an alert that goes to a user. */
export function dedicate(profile: Profile, route: Route, group: Named): Splice[] {
  const entries = targetsOf(profile, route);
  if (entries.length === 0) return [addTarget(profile, route, group, route)];
  return entries.flatMap((entry) =>
    goesTo(route, entry) === 'user' ? [] : aim(profile, entry, group, route.fixed, false),
  );
}

function aim(profile: Profile, entry: Entry, target: Target, infos: readonly string[], selectable: boolean): Splice[] {
  const { element } = entry;
  // Another target's name would mislead the user.
  const name = target.name ?? (hasId(entry, target.uri) ? undefined : (findGroup(profile, target.uri)?.name ?? ''));
  const info = attributeOf(element, 'entry-info');
  const [wanted = ''] = infos;
  const isMeant = info ? infos.includes(attributeToken(element, 'entry-info') ?? '') : !selectable;
  return [
    ...(isMeant ? [] : [info ? setAttribute(info, wanted) : addAttribute(element, 'entry-info', wanted)]),
    ...setUri(profile, entry, target.uri),
    ...(name === undefined ? [] : setDisplayName(profile, entry, name)),
    ...(target.proSe ? setProSe(profile, element, target.proSe) : []),
  ];
}

function addTarget(profile: Profile, route: Route, target: Target, modes: Pick<Route, 'fixed' | 'chosen'>): Splice {
  const place = placeOf(profile, route);
  const what = `the target of the ${route.label.toLowerCase()}`;
  if (!place) throw noPlaceFor(profile, what);
  if (!target.proSe && needsProSe(profile, place)) throw cannot(`${what} needs ProSe IDs as well; give them`);

  const named = { uri: target.uri, name: target.name ?? findGroup(profile, target.uri)?.name };
  const [info = ''] = target.selectable ? modes.chosen : modes.fixed;
  const holder = entryOf(profile, place, named, { 'entry-info': info });
  const proSe = target.proSe && declaredAt(profile, `${place}/ProSeUserID-entry`) ? [proSeEntry(target.proSe)] : [];
  const content = [...childrenOf(holder), ...proSe];
  const [entry] = content;
  if (entry?.name === 'entry' && profile.below(profile.root, place).length > 0) return insertAt(profile, place, entry);
  return insertAt(profile, place.slice(0, place.lastIndexOf('/')), markup(holder.name, content, holder.attributes));
}

function childrenOf({ content }: Markup): readonly Markup[] {
  return typeof content === 'string' ? [] : content;
}
