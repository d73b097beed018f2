import type { Caller } from '../access/caller.js';
import { denial, inScope } from '../access/policy.js';
import type { Usage } from '../mc/usage.js';
import type { DocumentInfo, StoredDocument } from '../store/store.js';
import { documentPath, isAddress, type Address, type Collection } from '../xcap/address.js';
import { CAPABILITIES_NAME, capabilitiesDocument, capabilitiesUsage } from '../xcap/capabilities.js';
import { DIRECTORY_NAME, directoryDocument, directoryUsage } from '../xcap/directory.js';
import { Refusal } from '../xcap/refusal.js';
import { NODE_TYPES } from '../xcap/select.js';
import { parseNodeSelector } from '../xcap/selector.js';
import type { XcapUri } from '../xcap/uri.js';
import { authorizeRead } from './access.js';
import { usageAt } from './aliases.js';
import type { Context } from './context.js';
import { groupView, type Form } from './groups/read.js';
import { list, servedIn, standIn } from './served.js';
import { composed, type Entry, type View } from './view.js';

export { list, type DocumentInfo };

export interface Representation extends StoredDocument {
  readonly mediaType: string;
  /** The stored document behind a whole document; absent for a node and a listing. */
  readonly source?: Address;
  readonly through?: View['through'];
}

/** The read path: what a GET of `uri` gives this caller. Listings hold absolute URIs under `xcapRoot`. */
export async function read(
  context: Context,
  caller: Caller,
  uri: XcapUri,
  xcapRoot: () => string,
): Promise<Representation> {
  const { target, nodeSelector, query } = uri;
  const usage = usageAt(context, target);
  // A group's view decides by itself who may have it.
  const isGroup = usage.policy === 'group' && isAddress(target);
  if (!isGroup && !context.policy.allows(caller, 'read', usage, target)) await authorizeRead(context, caller, target);
  if (!isAddress(target)) {
    const listing = directoryDocument([usage.auid], await entriesOf(context, caller, target), xcapRoot());
    return { ...composed(listing), mediaType: directoryUsage.mediaType };
  }

  const selector = nodeSelector === undefined ? undefined : parseNodeSelector(nodeSelector, query, usage.namespace);
  const document: (StoredDocument & Partial<View>) | undefined = isGroup
    ? await readGroup(context, caller, usage, target)
    : usage.check
      ? ((await context.store.read(target)) ?? (await standIn(context, caller, usage, target)))
      : await compose(context, caller, target, xcapRoot);
  if (!document) throw noSuchDocument(target);
  const { etag, body, source = target, through } = document;
  if (!selector) return { etag, body, mediaType: usage.mediaType, source, through };
  return { etag, body: await context.nodes(document, selector), mediaType: NODE_TYPES[selector.terminal.kind] };
}

/** Turns away those who can read no group, before the body of their request is read. */
export function authorizeGroupRequest({ usages, policy }: Context, caller: Caller, address: Address): void {
  const usage = usages.of(address);
  if (!inScope(caller, usage)) policy.authorize(caller, 'read', usage, address);
}

/** The answer to GMOP's `<get-excluding-memberlist>`, under the tag that a GET and a NOTIFY give this caller. */
export async function readWithoutMembers(context: Context, caller: Caller, address: Address): Promise<Representation> {
  const usage = context.usages.of(address);
  const { etag, body } = await readGroup(context, caller, usage, address, 'without-list');
  return { etag, body, mediaType: usage.mediaType };
}

export function noSuchDocument(address: Address): Refusal {
  return new Refusal(
    'not-found',
    `There is no document ${documentPath(address)}. A GET of its collection lists those there are.`,
  );
}

async function readGroup(context: Context, caller: Caller, usage: Usage, address: Address, form?: Form): Promise<View> {
  const view = await groupView(context, caller, usage, address, form);
  if (view) return view;
  throw context.policy.allows(caller, 'read', usage, address) ? noSuchDocument(address) : denial(caller, 'read', usage);
}

async function entriesOf(context: Context, caller: Caller, collection: Collection): Promise<Entry[]> {
  const entries: Entry[] = [];
  for await (const entry of servedIn(context, caller, collection)) entries.push(entry);
  return entries;
}

async function compose(
  context: Context,
  caller: Caller,
  address: Address,
  xcapRoot: () => string,
): Promise<StoredDocument | undefined> {
  const { auid, xui, name } = address;
  if (auid === capabilitiesUsage.auid && name === CAPABILITIES_NAME) {
    return composed(capabilitiesDocument(context.usages.all));
  }
  if (auid !== directoryUsage.auid || name !== DIRECTORY_NAME) return undefined;
  const auids = context.usages.stored.filter(({ trees }) => trees.includes('users')).map((usage) => usage.auid);
  const entries = (await Promise.all(auids.map((auid) => entriesOf(context, caller, { auid, xui })))).flat();
  const folders = [...new Set(entries.map((entry) => entry.address.auid))];
  return composed(directoryDocument(folders, entries, xcapRoot()));
}
