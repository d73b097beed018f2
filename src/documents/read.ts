import type { Caller } from '../access/caller.js';
import type { Usage } from '../mc/usage.js';
import { etagOf, hashOf } from '../store/etag.js';
import type { DocumentInfo, StoredDocument } from '../store/store.js';
import { documentPath, isAddress, type Address, type Collection } from '../xcap/address.js';
import { CAPABILITIES_NAME, capabilitiesDocument, capabilitiesUsage } from '../xcap/capabilities.js';
import { DIRECTORY_NAME, directoryDocument, directoryUsage } from '../xcap/directory.js';
import { Refusal } from '../xcap/refusal.js';
import { NODE_TYPES } from '../xcap/select.js';
import { parseNodeSelector } from '../xcap/selector.js';
import type { XcapUri } from '../xcap/uri.js';
import type { Context } from './context.js';

export type { DocumentInfo };

export interface Representation extends StoredDocument {
  readonly mediaType: string;
}

/** The read path: what a GET of `uri` gives this caller. Listings hold absolute URIs under `xcapRoot`. */
export async function read(
  context: Context,
  caller: Caller,
  uri: XcapUri,
  xcapRoot: () => string,
): Promise<Representation> {
  const { target, nodeSelector, query } = uri;
  const usage = context.usages.of(target);
  context.policy.authorize(caller, 'read', usage, target);
  if (!isAddress(target)) {
    const listing = directoryDocument([usage.auid], await list(context, caller, target), xcapRoot());
    return { ...composed(listing), mediaType: directoryUsage.mediaType };
  }

  const selector = nodeSelector === undefined ? undefined : parseNodeSelector(nodeSelector, query, usage.namespace);
  const document = usage.check
    ? ((await context.store.read(target)) ?? (await readAlias(context, caller, usage, target)))
    : await compose(context, caller, target, xcapRoot);
  if (!document) throw noSuchDocument(target);
  const { etag, body } = document;
  if (!selector) return { etag, body, mediaType: usage.mediaType };
  return { etag, body: context.nodes(document, selector), mediaType: NODE_TYPES[selector.terminal.kind] };
}

/** The documents of a collection that the caller may read. */
export async function list(context: Context, caller: Caller, collection: Collection): Promise<DocumentInfo[]> {
  const usage = context.usages.of(collection);
  const members = await context.store.list(collection);
  return members.filter(({ address }) => context.policy.allows(caller, 'read', usage, address));
}

/** Whether the caller may read a document that the store or its feed has named. */
export function mayRead({ usages, policy }: Context, caller: Caller, address: Address): boolean {
  const usage = usages.find(address.auid);
  // A usage can be taken out of the settings while its documents stay, and an export must not lose them.
  return usage ? policy.allows(caller, 'read', usage, address) : caller.role === 'administrator';
}

export function noSuchDocument(address: Address): Refusal {
  return new Refusal(
    'not-found',
    `There is no document ${documentPath(address)}. A GET of its collection lists those there are.`,
  );
}

async function readAlias(
  context: Context,
  caller: Caller,
  usage: Usage,
  asked: Address,
): Promise<StoredDocument | undefined> {
  if (!usage.alias) return undefined;
  const members = await context.store.list(asked);
  const name = usage.alias(
    asked.name,
    members.map(({ address, summary }) => ({ name: address.name, summary })),
  );
  const address = name === undefined ? undefined : { ...asked, name };
  return address && mayRead(context, caller, address) ? context.store.read(address) : undefined;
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
  const entries = (await Promise.all(auids.map((auid) => list(context, caller, { auid, xui })))).flat();
  const folders = [...new Set(entries.map((entry) => entry.address.auid))];
  return composed(directoryDocument(folders, entries, xcapRoot()));
}

function composed(text: string): StoredDocument {
  const body = Buffer.from(text);
  return { body, etag: etagOf(0, hashOf(body)) };
}
