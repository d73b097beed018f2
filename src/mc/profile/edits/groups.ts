import { normalizeXui } from '../../../xcap/address.js';
import { Conflict } from '../../../xcap/conflict.js';
import { quote } from '../../../xcap/refusal.js';
import type { XmlElement } from '../../../xml/tree.js';
import { groupElement } from '../explain/groups.js';
import { groupsIn, implicitGroupsIn, PARALLEL_LISTS, parallelItems, type Entry } from '../model/entries.js';
import type { Profile } from '../model/profile.js';
import { addEntry, freeIndex, namedUri, newList, type Named } from './lists.js';
import { copyOf, markup } from './markup.js';
import { groupEntryContent, groupInfo } from './new-group.js';
import { append, insertAfter, remove, type Splice } from './splices.js';

export type Network = 'on' | 'off';

const NETWORKS = { on: 'OnNetwork', off: 'OffNetwork' } as const;

const hasId = (entry: Entry, uri: string): boolean => normalizeXui(entry.uri) === normalizeXui(uri);

/** The group goes last, with the servers and the priority of the one before it. */
export function addGroup(profile: Profile, side: Network, group: Named): Splice[] {
  const networks = profile.below(profile.root, NETWORKS[side]);
  if (networks.some((network) => groupsIn(profile, network).some((entry) => hasId(entry, group.uri)))) {
    throw Conflict.of('constraint-failure', `${quote(group.uri)} is already among the ${side}-network groups`);
  }
  const isMcptt = profile.edition.service === 'mcptt';
  const network = networks.at(-1);
  if (!network) {
    const first = isMcptt ? newList(profile, 'MCPTTGroupInfo', namedUri(group)) : groupInfo(profile, group, undefined);
    return [append(profile, profile.root, markup(NETWORKS[side], [first], { index: '1' }))];
  }

  const groups = groupsIn(profile, network);
  const last = groups.at(-1);
  if (isMcptt) {
    const entry = addEntry(profile, network, 'MCPTTGroupInfo', groupEntryContent(profile, group, last));
    return [entry, ...parallelItemsAt(profile, network, groups.length - 1).map((item) => repeat(profile, item))];
  }
  const info = groupInfo(profile, group, last);
  return [last ? insertAfter(profile, groupElement(profile, last), info) : append(profile, network, info)];
}

/** With its items in the parallel lists, and its implicit affiliation. */
export function removeGroup(profile: Profile, side: Network, uri: string): Splice[] {
  return networksWith(profile, side, uri).flatMap((network) => {
    const elements = groupsIn(profile, network).flatMap((group, position) =>
      hasId(group, uri) ? [groupElement(profile, group), ...parallelItemsAt(profile, network, position)] : [],
    );
    return [...elements.map(remove), ...removeImplicit(profile, network, uri)];
  });
}

export function setImplicit(profile: Profile, uri: string, implicit: boolean): Splice[] {
  return networksWith(profile, 'on', uri).flatMap((network) => {
    if (!implicit) return removeImplicit(profile, network, uri);
    if (implicitGroupsIn(profile, network).some((entry) => hasId(entry, uri))) return [];
    const group = groupsIn(profile, network).find((entry) => hasId(entry, uri));
    return addEntry(profile, network, 'ImplicitAffiliations', namedUri(group ?? { uri }));
  });
}

function networksWith(profile: Profile, side: Network, uri: string): XmlElement[] {
  const networks = profile
    .below(profile.root, NETWORKS[side])
    .filter((network) => groupsIn(profile, network).some((entry) => hasId(entry, uri)));
  if (networks.length > 0) return networks;
  throw Conflict.of('constraint-failure', `${quote(uri)} is not among the ${side}-network groups`);
}

function parallelItemsAt(profile: Profile, network: XmlElement, position: number): XmlElement[] {
  return Object.values(PARALLEL_LISTS).flatMap((list) => parallelItems(profile, network, list)[position] ?? []);
}

function repeat(profile: Profile, item: XmlElement): Splice {
  const attributes = item.local === 'entry' ? { index: freeIndex(item.parent?.children ?? []) } : undefined;
  return insertAfter(profile, item, markup(item.local, copyOf(item).content, attributes));
}

// The list is optional, but an empty one breaks a "shall".
function removeImplicit(profile: Profile, network: XmlElement, uri: string): Splice[] {
  const named = implicitGroupsIn(profile, network).filter((entry) => hasId(entry, uri));
  return profile.below(network, 'ImplicitAffiliations').flatMap((list) => {
    const entries = named.map(({ element }) => element).filter(({ parent }) => parent === list);
    return entries.length > 0 && entries.length === list.children.length ? remove(list) : entries.map(remove);
  });
}
