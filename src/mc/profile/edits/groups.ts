import { quote } from '../../../xcap/refusal.js';
import { entriesIn, groupElement, networks, type Entry, type Network } from '../model/entries.js';
import type { Profile } from '../model/profile.js';
import { cannot } from './cannot.js';
import { hasId, namedUri, removeItems, setDisplayName, type Named } from './entries.js';
import { insertAt, insertInto } from './insert.js';
import { markup, type Markup } from './markup.js';
import { newGroup } from './new-group.js';
import { extendLists, itemsBeside } from './parallel.js';
import { remove, type Splice } from './splices.js';

export type Side = 'on' | 'off';

const NETWORKS = { on: 'OnNetwork', off: 'OffNetwork' } as const;

/** Both sides' if none is given. */
function networksOn(profile: Profile, side: Side | undefined): Network[] {
  return networks(profile).filter(({ on }) => side === undefined || on === (side === 'on'));
}

export function findGroup(profile: Profile, uri: string, side?: Side): Entry | undefined {
  return networksOn(profile, side)
    .flatMap(({ groups }) => groups)
    .find((group) => hasId(group, uri));
}

/** The group goes last, with the servers and the priority of the one before it. */
export function addGroup(profile: Profile, side: Side, group: Named): Splice[] {
  const present = findGroup(profile, group.uri, side);
  if (present) return group.name && group.name !== present.name ? renameGroup(profile, group.uri, group.name) : [];

  const network = networksOn(profile, side).at(-1);
  const last = network?.groups.at(-1);
  const element = newGroup(profile, NETWORKS[side], group, last);
  const list = last && groupElement(profile, last).parent;
  const added = list
    ? insertInto(profile, list, undefined, element)
    : element.name === 'entry'
      ? addEntry(profile, NETWORKS[side], profile.spell('MC_GroupInfo'), element)
      : insertAt(profile, NETWORKS[side], element);
  return [added, ...(network ? extendLists(profile, network) : [])];
}

/** With all that is kept for it, but for the emergency targets, which need another group. */
export function removeGroup(profile: Profile, side: Side | undefined, uri: string): Splice[] {
  return networksOn(profile, side).flatMap((network) => {
    const named = (path: string): Entry[] =>
      entriesIn(profile, profile.below(network.element, path)).filter((entry) => hasId(entry, uri));
    const listed = [...named('ImplicitAffiliations'), ...named('MandatoryReceiveGroups')];
    // The schema wants one hang time, so the last one stays.
    const hangTimes = profile.below(network.element, 'ConversationManagement/MCDataGroupHangTime');
    const idle = hangTimes.filter((hangTime) =>
      entriesIn(profile, profile.below(hangTime, 'MCData-Group-ID')).some((entry) => hasId(entry, uri)),
    );
    return [
      ...unlist(profile, network, uri),
      ...removeItems(listed.map(({ element }) => element)),
      ...(idle.length < hangTimes.length ? idle.map(remove) : []),
    ];
  });
}

/** Takes a group out of one network's list, and out of the lists that run beside it. */
export function unlist(profile: Profile, network: Network, uri: string): Splice[] {
  return network.groups.flatMap((group, position) =>
    hasId(group, uri) ? [groupElement(profile, group), ...itemsBeside(profile, network, position)].map(remove) : [],
  );
}

export function setImplicit(profile: Profile, uri: string, implicit: boolean): Splice[] {
  const group = findGroup(profile, uri, 'on');
  if (!group) throw notAmong(uri, 'on');
  const named = networksOn(profile, 'on').flatMap((network) => network.implicit.filter((entry) => hasId(entry, uri)));
  if (!implicit) return removeItems(named.map(({ element }) => element));
  if (named.length > 0) return [];
  return [addEntry(profile, NETWORKS.on, 'ImplicitAffiliations', markup('entry', namedUri(group), { index: '1' }))];
}

/** In the lists of groups, and wherever else it bears a name. */
export function renameGroup(profile: Profile, uri: string, name: string): Splice[] {
  if (!findGroup(profile, uri)) throw notAmong(uri);
  const listed = new Set(networks(profile).flatMap(({ groups }) => groups.map(({ element }) => element)));
  return mentionsOf(profile, uri)
    .filter((entry) => listed.has(entry.element) || entry.name !== undefined)
    .flatMap((entry) => setDisplayName(profile, entry, name));
}

/** Every entry that has this ID, wherever it stands. */
export function mentionsOf(profile: Profile, uri: string): Entry[] {
  const holders = profile.all('uri-entry').flatMap(({ parent }) => parent ?? []);
  return entriesIn(profile, holders).filter((entry) => hasId(entry, uri));
}

export function notAmong(uri: string, side?: Side): Error {
  return cannot(`${quote(uri)} is not among the ${side ? `${side}-network` : "user's"} groups`);
}

// Every edition lets such a list have an index, and the Rel-13 draft asks for one.
function addEntry(profile: Profile, network: string, list: string, entry: Markup): Splice {
  const path = `${network}/${list}`;
  if (profile.below(profile.root, path).length > 0) return insertAt(profile, path, entry);
  return insertAt(profile, network, markup(list, [entry], { index: '1' }));
}
