import type { Caller } from '../access/caller.js';
import type { Service } from '../mc/services.js';
import { slices } from '../runtime/sequence.js';
import { examples, tallyOrganisations } from '../store/fleet/tallies.js';
import type { Fleet } from './fleet.js';
import { scopeOf, serviceOf } from './scope.js';

export interface Organisation {
  /** Empty for the profiles that name none. */
  readonly name: string;
  readonly profiles: number;
  readonly services: Partial<Record<Service, number>>;
}

/** The largest first. */
export async function organisations({ documents }: Fleet, caller: Caller): Promise<Organisation[]> {
  const [{ sql }, scope] = [documents.store, scopeOf(documents, caller)];
  const byLabel = new Map<string, Organisation['services']>();
  for (const { label, auid, profiles } of await tallyOrganisations(sql, scope))
    byLabel.set(label, { ...byLabel.get(label), [serviceOf(auid)]: profiles });

  const all: Organisation[] = [];
  for (const some of slices([...byLabel], 200)) {
    const labels = some.map(([label]) => label);
    const summaries = await examples(sql, scope, labels);
    for (const [label, services] of some) {
      const profiles = Object.values(services).reduce((sum, count) => sum + count, 0);
      all.push({ name: summaries.get(label)?.organisation ?? '', profiles, services });
    }
  }
  return all.sort((a, b) => b.profiles - a.profiles);
}
