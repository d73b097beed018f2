import { deviceAt, deviceOfDirectory, ownAddresses } from '../mc/configuration/device.js';
import { bestMaster, type Coverage } from '../mc/configuration/masters.js';
import { generate, type Template } from '../mc/configuration/template.js';
import type { Usage } from '../mc/usage.js';
import { StoreUnavailable } from '../runtime/errors.js';
import { OnceEach } from '../runtime/once-each.js';
import type { StoredDocument } from '../store/store.js';
import { normalizeXui, type Address, type Collection } from '../xcap/address.js';
import type { Context } from './context.js';
import { composed, type Entry, type View } from './view.js';

const CACHE_BYTES = 16 << 20;
const ATTEMPTS = 8;

/** Whose directories hold the masters, and what has been read of each master, by its tag. */
export interface Masters {
  readonly owner: string;
  readonly coverages: OnceEach<Coverage>;
  readonly templates: OnceEach<Template>;
}

export function mastersOf(owner: string): Masters {
  return { owner: normalizeXui(owner), coverages: new OnceEach(CACHE_BYTES), templates: new OnceEach(CACHE_BYTES) };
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
  const others = (device.id === undefined ? [] : ownAddresses(address, device.id)).filter(
    ({ xui, name }) => xui !== address.xui || name !== address.name,
  );
  const [candidates, ...own] = await Promise.all([
    mastersIn(context, directory),
    ...others.map((source) => context.store.read(source)),
  ]);
  for (const [index, source] of others.entries()) if (own[index]) return { ...own[index], source, through: 'alias' };
  for (let attempt = 1; ; attempt++) {
    const master = bestMaster(attempt === 1 ? candidates : await mastersIn(context, directory), device.id);
    if (!master) return undefined;
    const stored = await context.store.read(master.address);
    // Otherwise it has just been changed, and may now be for other devices.
    if (stored?.etag === master.etag) {
      const { etag, body } = await fromMaster(context, usage, address, stored);
      return { etag, body, source: master.address, through: 'master' };
    }
    if (attempt === ATTEMPTS) throw new StoreUnavailable('The master keeps changing. Try again.');
  }
}

export async function fromMaster(
  { masters, work }: Context,
  usage: Usage,
  address: Address,
  { etag, body }: StoredDocument,
): Promise<StoredDocument> {
  const read = (): Promise<Template> => work('masterTemplate', body, body.length);
  const template = await (masters?.templates.get(etag, 2 * body.length, read) ?? read());
  return composed(generate(template, usage.service ?? 'mcptt', address.xui, deviceAt(usage, address)?.id));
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

async function mastersIn({ store, masters, work }: Context, directory: Collection): Promise<Candidate[]> {
  const found: Candidate[] = [];
  for (const { address, etag } of await store.list(directory)) {
    const known = masters?.coverages.find(etag);
    if (known) {
      found.push({ address, name: address.name, etag, coverage: await known });
      continue;
    }
    const stored = await store.read(address);
    if (!stored) continue;
    const read = (): Promise<Coverage> => work('masterCoverage', stored.body, stored.body.length);
    const coverage = await masters?.coverages.get(stored.etag, stored.body.length, read);
    found.push({ address, name: address.name, etag: stored.etag, coverage });
  }
  return found;
}
