import { normalizeXui } from '../../../xcap/address.js';
import { tokenOf, type XmlElement } from '../../../xml/tree.js';
import type { GroupFact } from '../editions/edition.js';
import { groupElement, networks, parallelItems, type Entry, type Network } from '../model/entries.js';
import { toBoolean, toInteger } from '../model/profile.js';
import { GROUP_STORE, PERMISSIONS } from '../permissions/catalogue.js';
import type { ExplainedGroup } from './explanation.js';
import { namedParty, partyOf } from './parties.js';
import type { Reader } from './reader.js';
import { partyInWords } from './words.js';

export function explainGroups(reader: Reader, storesMessages: boolean): ExplainedGroup[] {
  const { profile } = reader;
  const { parallel, within } = profile.edition.groups;
  return networks(profile).flatMap((network) => {
    const implicit = implicitIds(reader, network);
    const lists = new Map(
      Object.entries(parallel).map(([fact, path]) => [
        fact,
        parallelItems(profile, network.element, path).filter((item) => reader.counts(item)),
      ]),
    );

    return network.groups.map((group, position): ExplainedGroup => {
      const element = groupElement(profile, group);
      const holders = (fact: GroupFact): XmlElement[] =>
        lists.get(fact)?.slice(position, position + 1) ?? reader.below(element, ...(within[fact] ?? []));
      const uris = (fact: GroupFact): string[] =>
        reader.entries(holders(fact)).flatMap((server) => reader.value('uri-entry', server.element) || []);
      const [priority] = holders('priority').filter((holder) => toInteger(tokenOf(holder)) !== undefined);
      const isStored = reader.parts([element], GROUP_STORE).some((flag) => toBoolean(reader.take(flag)));
      const overridden =
        isStored && !storesMessages ? ['its messages would be stored, but the message store is off'] : [];
      return {
        network: network.on ? 'on' : 'off',
        ...partyOf(reader, group, overridden),
        implicit: implicit.has(normalizeXui(group.uri)),
        priority: priority ? Number(reader.take(priority)) : null,
        servers: {
          groupManagement: uris('groupManagement'),
          identity: uris('identity'),
          keyManagement: uris('keyManagement'),
        },
        ...(PERMISSIONS[profile.edition.service].has(GROUP_STORE) && { messageStore: storesMessages && isStored }),
      };
    });
  });
}

// An implicit affiliation shows as a mark on its group. A name of its own is left for the list of other values.
function implicitIds(reader: Reader, { groups, implicit }: Network): Set<string> {
  const byId = new Map(groups.map((group): [string, Entry] => [normalizeXui(group.uri), group]));
  for (const entry of implicit) {
    const group = byId.get(normalizeXui(entry.uri));
    if (!group) {
      const value = `${partyInWords(namedParty(reader, entry))}: it is not among the groups`;
      reader.ignored.push({ label: 'Implicit affiliation', value });
    } else if (group.name === entry.name) namedParty(reader, entry);
    else reader.value('uri-entry', entry.element);
  }
  return new Set(implicit.map(({ uri }) => normalizeXui(uri)));
}
