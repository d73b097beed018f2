// What a caller is served: stored, aliased, generated from a master, or a group with its members hidden. A GET, a
// listing, a notification and a patch all come from here, so that none can show what another would not.
import type { Caller } from '../access/caller.js';
import type { Usage } from '../mc/usage.js';
import type { DocumentInfo, StoredDocument } from '../store/store.js';
import type { Address, Collection } from '../xcap/address.js';
import { isForeignRevision, mayGet, readable } from './access.js';
import { aliasTargets, usageAt } from './aliases.js';
import type { Context } from './context.js';
import { pagesOf } from './everything.js';
import { groupsById, groupView, viewOfGroup } from './groups/read.js';
import { deviceEntry, deviceView, fromMaster } from './masters.js';
import type { Entry, View } from './view.js';

export type { Entry, View };

// Further back, a whole document is cheaper than its patches.
const REVISIONS_BACK = 16;

export interface Served {
  readonly etag: string;
  /** The stored document behind it. */
  readonly source: Address;
  /** The text with exactly this tag; absent if it has changed since. */
  body(): Promise<Buffer | undefined>;
}

/** What a GET of `address` gives this caller; nothing if it is absent or not theirs to read. */
export async function servedAt(context: Context, caller: Caller, address: Address): Promise<Served | undefined> {
  const usage = usageAt(context, address);
  if (usage.policy === 'group') return servedOf(await groupView(context, caller, usage, address));
  if (!(await mayGet(context, caller, usage, address))) return undefined;
  const etag = (await context.store.list(address)).find((info) => info.address.name === address.name)?.etag;
  if (etag === undefined) return servedOf(await standIn(context, caller, usage, address));
  const body = async (): Promise<Buffer | undefined> => {
    const stored = await context.store.read(address);
    return stored?.etag === etag ? stored.body : undefined;
  };
  return { etag, source: address, body };
}

/** What a caller who may read `address` gets while nothing is stored there. */
export async function standIn(
  context: Context,
  caller: Caller,
  usage: Usage,
  address: Address,
): Promise<View | undefined> {
  for (const source of await aliasTargets(context, usage, address)) {
    const stored = (await mayGet(context, caller, usage, source)) && (await context.store.read(source));
    if (stored) return { etag: stored.etag, body: stored.body, source, through: 'alias' };
  }
  return deviceView(context, usage, address);
}

/** What a listing shows this caller. Without `xui`, the stored documents of all users. */
export async function* servedIn(
  context: Context,
  caller: Caller,
  { auid, xui }: { readonly auid: string; readonly xui: string | undefined },
): AsyncGenerator<Entry> {
  if (xui === undefined) {
    for await (const page of pagesOf(context.store, auid, caller.operator?.organisations)) {
      yield* (await readable(context, caller, page)).filter(({ address }) => address.xui);
    }
    return;
  }
  const collection = { auid, xui };
  const usage = context.usages.of(collection);
  const stored = await context.store.list(collection);
  const generated = stored.length === 0 && (await deviceEntry(context, usage, collection));
  yield* await readable<Entry>(context, caller, generated ? [generated] : stored);
  if (usage.policy === 'group' && !xui && context.policy.allows(caller, 'read', usage, collection)) {
    for await (const entry of groupsById(context))
      if (context.policy.allows(caller, 'read', usage, entry.address)) yield entry;
  }
}

/** The stored documents of a collection that the caller may read. */
export async function list(context: Context, caller: Caller, collection: Collection): Promise<DocumentInfo[]> {
  context.usages.of(collection);
  return readable(context, caller, await context.store.list(collection));
}

/**
 * The caller's views of `address`, from the one with `etag` to the current one, for patches. Those between are there
 * only for who reads the stored text whole. Nothing if that view is not kept, or shows more than the caller may now see.
 */
export async function servedSince(
  context: Context,
  caller: Caller,
  address: Address,
  etag: string,
): Promise<StoredDocument[] | undefined> {
  const served = await servedAt(context, caller, address);
  const body = await served?.body();
  if (!served || !body) return undefined;
  const current = { etag: served.etag, body };
  if (etag === current.etag) return [current];

  const usage = usageAt(context, address);
  const { source } = served;
  const viewAt = async (revision: number): Promise<StoredDocument | undefined> => {
    const stored = await context.store.readRevision(source, revision);
    if (!stored || (await isForeignRevision(context, caller, stored))) return undefined;
    if (usage.policy === 'group') return viewOfGroup(context, caller, usage, [address, source], stored);
    return revisionIn(current.etag) === 0 ? fromMaster(context, usage, address, stored) : stored;
  };

  const [first, last] = [revisionIn(etag), revisionIn(current.etag)];
  if (first === 0 && last === 0) {
    for (const { revision } of (await context.store.history(source)).slice(0, REVISIONS_BACK)) {
      const earlier = await viewAt(revision);
      if (earlier?.etag === etag) return [earlier, current];
    }
  }
  const earlier = first > 0 && first < last ? await viewAt(first) : undefined;
  if (earlier?.etag !== etag) return undefined;
  const isMember = usage.policy === 'group' && !context.policy.allows(caller, 'read', usage, source);
  if (isMember || last - first > REVISIONS_BACK) return [earlier, current];
  const between: StoredDocument[] = [];
  for (let revision = first + 1; revision < last; revision++) {
    const view = await viewAt(revision);
    if (!view) return [earlier, current];
    between.push(view);
  }
  return [earlier, ...between, current];
}

/** 0 for a text that is not stored. */
function revisionIn(etag: string): number {
  return parseInt(etag, 10);
}

function servedOf(view: View | undefined): Served | undefined {
  return view && { etag: view.etag, source: view.source, body: () => Promise.resolve(view.body) };
}
