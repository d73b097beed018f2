import { normalizeXui } from '../../../xcap/address.js';
import { elementsOf, tokenOf, type XmlElement } from '../../../xml/tree.js';
import {
  entriesIn,
  groupElement,
  groupsIn,
  implicitGroupsIn,
  networksOf,
  PARALLEL_LISTS,
  parallelItems,
  type Entry,
} from '../model/entries.js';
import { toBoolean, toInteger, type Profile } from '../model/profile.js';
import type { ExplainedGroup } from './explanation.js';

type Fact = keyof typeof PARALLEL_LISTS;

// Every edition but MCPTT Rel-16 keeps these within the group's own element.
const WITHIN_GROUP: Readonly<Record<Fact, readonly string[]>> = {
  groupManagement: ['GMS-Serv-Id', 'GMS-App-Serv-Id'],
  identity: ['IDMS-token-endpoint', 'IdMS-Token-Endpoint'],
  keyManagement: ['GroupKMSURI'],
  priority: ['RelativePresentationPriority'],
};

const STORE_FLAGS = ['allow-store-group-comm-in-msgstore', 'anyExt/allow-store-group-comm-in-msgstore'];

export function explainGroups(profile: Profile, storesMessages: boolean): ExplainedGroup[] {
  return networksOf(profile).flatMap((network) => {
    const implicit = new Set(implicitGroupsIn(profile, network).map(({ uri }) => normalizeXui(uri)));
    const parallel = new Map(
      Object.entries(profile.edition.groups.parallel).map(([fact, path]) => [
        fact,
        parallelItems(profile, network, path),
      ]),
    );

    return groupsIn(profile, network).map((group, position) => {
      const within = (...names: readonly string[]): XmlElement[] =>
        elementsOf(groupElement(profile, group)).filter((element) => names.includes(profile.nameOf(element)));
      const holders = (fact: Fact): XmlElement[] => {
        const item = parallel.get(fact)?.[position];
        return item ? [item] : within(...WITHIN_GROUP[fact]);
      };
      const uris = (fact: Fact): string[] => entriesIn(profile, holders(fact)).flatMap(({ uri }) => uri || []);
      const isStored = (): boolean =>
        STORE_FLAGS.some((path) => toBoolean(profile.value(path, groupElement(profile, group))));
      return {
        network: network.local === 'OnNetwork' ? 'on' : 'off',
        uri: group.uri,
        name: group.name ?? null,
        implicit: implicit.has(normalizeXui(group.uri)),
        priority: toInteger(holders('priority').map(tokenOf)[0]) ?? null,
        servers: {
          groupManagement: uris('groupManagement'),
          identity: uris('identity'),
          keyManagement: uris('keyManagement'),
        },
        ...(profile.edition.service === 'mcdata' && { messageStore: storesMessages && isStored() }),
      };
    });
  });
}

export { groupElement };
