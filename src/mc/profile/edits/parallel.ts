import type { XmlElement } from '../../../xml/tree.js';
import { networks, parallelItems, type Network } from '../model/entries.js';
import type { Profile } from '../model/profile.js';
import { freeIndex, namedUri } from './entries.js';
import { copyOf, markup } from './markup.js';
import { append, insertAfter, type Splice } from './splices.js';

const listsOf = ({ edition }: Profile): string[] => Object.values(edition.groups.parallel);

/** What the lists that run beside a network's groups hold for the group at `position`. */
export function itemsBeside(profile: Profile, { element }: Network, position: number): XmlElement[] {
  return listsOf(profile).flatMap((list) => parallelItems(profile, element, list)[position] ?? []);
}

/** An item in each of those lists for a new last group. In a list that is short already, it would be another's. */
export function extendLists(profile: Profile, network: Network): Splice[] {
  if (network.groups.length === 0) return listsOf(profile).flatMap((list) => begin(profile, network, list));
  return itemsBeside(profile, network, network.groups.length - 1).map((item) => {
    const attributes = item.local === 'entry' ? { index: freeIndex(item.parent?.children ?? []) } : undefined;
    return insertAfter(profile, item, markup(item.local, copyOf(item).content, attributes));
  });
}

// The removal of a network's last group leaves its lists empty.
function begin(profile: Profile, { element }: Network, list: string): Splice[] {
  if (parallelItems(profile, element, list).length > 0) return [];
  const cut = list.lastIndexOf('/');
  const [holder] = profile
    .below(element, 'anyExt')
    .flatMap(({ children }) => children)
    .flatMap((servers) => profile.below(servers, list.slice(0, cut)));
  const [model] = networks(profile).flatMap((other) => parallelItems(profile, other.element, list));
  const name = list.slice(cut + 1);
  const blank = name === 'entry' ? markup(name, namedUri({ uri: '' }), { index: '1' }) : markup(name, '0');
  return holder ? [append(profile, holder, model ? copyOf(model) : blank)] : [];
}
