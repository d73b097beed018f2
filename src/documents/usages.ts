import { KEY_TRANSPORT_AUID } from '../mc/group/names.js';
import type { Usage } from '../mc/usage.js';
import type { Collection } from '../xcap/address.js';
import { quote, Refusal } from '../xcap/refusal.js';

/** The usages that a server knows. */
export interface Usages {
  readonly all: readonly Usage[];
  /** Those whose documents are stored, and not composed. */
  readonly stored: readonly Usage[];
  find(auid: string): Usage | undefined;
  /** RFC 4825 §8: throws `not-found` for an unknown usage, or a tree that it lacks. */
  of(target: Collection): Usage;
}

export function indexUsages(all: readonly Usage[]): Usages {
  const byAuid = new Map(all.map((usage) => [usage.auid, usage]));
  return {
    all,
    stored: all.filter((usage) => usage.check),
    find: (auid) => byAuid.get(auid),
    of({ auid, xui }) {
      const usage = byAuid.get(auid);
      const tree = xui ? 'users' : 'global';
      if (usage?.trees.includes(tree)) return usage;
      if (!usage && auid.toLowerCase() === KEY_TRANSPORT_AUID.toLowerCase()) {
        throw new Refusal('not-found', `This server distributes no group keys (${auid}). Ask a server that does.`);
      }
      const reason = usage
        ? `${auid} has no ${tree} tree`
        : `There is no usage ${quote(auid)}; see xcap-caps/global/index`;
      throw new Refusal('not-found', `${reason}.`);
    },
  };
}
