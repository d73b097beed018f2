import type { XmlElement } from '../../../xml/tree.js';
import type { Profile } from './profile.js';

/** An ID or an address, as profiles give them. */
export interface Entry {
  /** The element that holds `<uri-entry>`. */
  readonly element: XmlElement;
  readonly uri: string;
  readonly name: string | undefined;
}

/** The entries of each holder: its `<entry>` children or, where an edition has no such wrapper, itself. */
export function entriesIn(profile: Profile, holders: readonly XmlElement[], entries: Entry[] = []): Entry[] {
  for (const holder of holders) {
    const wrapped = profile.below(holder, 'entry');
    for (const element of wrapped.length > 0 ? wrapped : [holder]) {
      const uri = profile.value('uri-entry', element);
      if (uri !== undefined) entries.push({ element, uri, name: profile.value('display-name', element) });
    }
  }
  return entries;
}

/** The entries at any of `paths`, wherever they are. */
export function entriesAt(profile: Profile, paths: readonly string[]): Entry[] {
  const entries: Entry[] = [];
  for (const path of paths) entriesIn(profile, profile.all(path), entries);
  return entries;
}

export function userOf(profile: Profile): Entry | undefined {
  return entriesAt(profile, ['./Common/MC_UserID'])[0];
}

/** An `<OnNetwork>` or `<OffNetwork>`, with its lists in order. */
export interface Network {
  readonly element: XmlElement;
  readonly on: boolean;
  readonly groups: readonly Entry[];
  readonly implicit: readonly Entry[];
}

export function networks(profile: Profile): readonly Network[] {
  return profile.once(readNetworks);
}

function readNetworks(profile: Profile): Network[] {
  return networksOf(profile).map((element) => ({
    element,
    on: element.local === 'OnNetwork',
    groups: groupsIn(profile, element),
    implicit: implicitGroupsIn(profile, element),
  }));
}

/** The groups of an `<OnNetwork>` or `<OffNetwork>`, in order. */
export function groupsIn(profile: Profile, network: XmlElement): Entry[] {
  const { path, id } = profile.edition.groups;
  return entriesIn(profile, profile.below(network, id ? `${path}/${id}` : path));
}

/** The element that holds one group and all that belongs to it. */
export function groupElement(profile: Profile, { element }: Entry): XmlElement {
  let holder = element;
  while (holder.parent && !profile.isAt(holder, profile.edition.groups.path)) holder = holder.parent;
  return holder;
}

function networksOf(profile: Profile): XmlElement[] {
  return profile.all('./OnNetwork').concat(profile.all('./OffNetwork'));
}

function implicitGroupsIn(profile: Profile, network: XmlElement): Entry[] {
  return entriesIn(profile, profile.below(network, 'ImplicitAffiliations'));
}

/** From a network to the elements that hold its parallel lists. The schemas admit either name in either network. */
export const SERVER_HOLDERS = ['anyExt/GroupServerInfo', 'anyExt/OffNetworkGroupServerInfo'];

/** The items of one of a network's parallel lists; several server elements continue one another. */
export function parallelItems(profile: Profile, network: XmlElement, list: string): XmlElement[] {
  const items: XmlElement[] = [];
  for (const path of SERVER_HOLDERS) {
    for (const servers of profile.below(network, path))
      for (const item of profile.below(servers, list)) items.push(item);
  }
  return items;
}
