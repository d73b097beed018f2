import { LRUCache } from 'lru-cache';
import { deviceAt, deviceOfDirectory, ownAddresses } from '../mc/configuration/device.js';
import { bestMaster, coverageOf, generate, type Coverage } from '../mc/configuration/masters.js';
import type { Usage } from '../mc/usage.js';
import { StoreUnavailable } from '../runtime/errors.js';
import type { StoredDocument } from '../store/store.js';
import { normalizeXui, type Address, type Collection } from '../xcap/address.js';
import type { Context } from './context.js';
import { composed, type Entry, type View } from './view.js';

const KEPT_COVERAGES = 2048;
const ATTEMPTS = 8;

/** Whose directories hold the masters, and what each master covers, by its tag. */
export interface Masters {
  readonly owner: string;
  readonly coverages: LRUCache<string, { readonly coverage: Coverage }>;
}

export function mastersOf(owner: string): Masters {
  return { owner: normalizeXui(owner), coverages: new LRUCache({ max: KEPT_COVERAGES }) };
}

/** The directory of the masters from which documents of this collection are generated, if any are. */
export function masterDirectory({ masters }: Context, usage: Usage, { auid, xui }: Collection): Collection | undefined {
  const hasMasters = masters && (usage.policy === 'ue-config' || usage.policy === 'ue-init-config');
  return hasMasters && xui !== masters.owner ? { auid, xui: masters.owner } : undefined;
}

/** For an address with nothing stored: the device's own document from its other address, or one from a master. */
export async function deviceView(context: Context, usage: Usage, address: Address): Promise<View | undefined> {
  const directory = masterDirectory(context, usage, address);
  const device = directory && deviceAt(usage, address);
  if (!directory || !device) return undefined;
  for (const source of device.id === undefined ? [] : ownAddresses(address, device.id)) {
    const own = await context.store.read(source);
    if (own) return { ...own, source, through: 'alias' };
  }
  for (let attempt = 1; ; attempt++) {
    const master = bestMaster(await mastersIn(context, directory), device.id);
    if (!master) return undefined;
    const stored = await context.store.read(master.address);
    // Otherwise it has just been changed, and may now be for other devices.
    if (stored?.etag === master.etag)
      return { ...fromMaster(context, usage, address, stored), source: master.address, through: 'master' };
    if (attempt === ATTEMPTS) throw new StoreUnavailable('The master keeps changing. Try again.');
  }
}

export function fromMaster({ trees }: Context, usage: Usage, address: Address, master: StoredDocument): StoredDocument {
  return composed(generate(trees(master), usage.service ?? 'mcptt', address.xui, deviceAt(usage, address)?.id));
}

/** What the empty directory of a device lists. MCOP learns of its UE configuration in no other way. */
export async function deviceEntry(context: Context, usage: Usage, collection: Collection): Promise<Entry | undefined> {
  const name = masterDirectory(context, usage, collection) && deviceOfDirectory(collection);
  if (name === undefined) return undefined;
  const address = { auid: collection.auid, xui: collection.xui, name };
  const view = await deviceView(context, usage, address);
  if (!view) return undefined;
  const source = (await context.store.list(view.source)).find((info) => info.address.name === view.source.name);
  return { address, etag: view.etag, modified: source?.modified ?? Date.now(), size: view.body.length };
}

interface Candidate {
  readonly address: Address;
  readonly name: string;
  readonly etag: string;
  readonly coverage: Coverage;
}

async function mastersIn({ store, trees, masters }: Context, directory: Collection): Promise<Candidate[]> {
  const found: Candidate[] = [];
  for (const { address, etag } of await store.list(directory)) {
    const known = masters?.coverages.get(etag);
    if (known) {
      found.push({ address, name: address.name, etag, ...known });
      continue;
    }
    const stored = await store.read(address);
    if (!stored) continue;
    const coverage = coverageOf(trees(stored));
    masters?.coverages.set(stored.etag, { coverage });
    found.push({ address, name: address.name, etag: stored.etag, coverage });
  }
  return found;
}
