import type { Caller } from '../access/caller.js';
import { Denied } from '../access/denied.js';
import type { Revision, StoredDocument } from '../store/store.js';
import { documentPath, type Address } from '../xcap/address.js';
import type { Precondition } from '../xcap/precondition.js';
import { Refusal } from '../xcap/refusal.js';
import { authorizeOversight, isForeignRevision } from './access.js';
import type { Context } from './context.js';
import type { Outcome } from './edit.js';
import { noSuchDocument } from './read.js';
import { write } from './write.js';

export type { Revision };

/** A document as it is stored, with no alias or master in its place. */
export async function readStored(context: Context, caller: Caller, address: Address): Promise<StoredDocument> {
  await authorizeOversight(context, caller, address);
  const stored = await context.store.read(address);
  if (stored) return stored;
  throw noSuchDocument(address);
}

/** Newest first; also of a deleted document. */
export async function history(context: Context, caller: Caller, address: Address): Promise<readonly Revision[]> {
  await authorizeOversight(context, caller, address);
  const revisions = await context.store.history(address);
  if (revisions.length > 0) return revisions;
  throw new Refusal('not-found', `There has never been a document ${documentPath(address)}.`);
}

export async function readRevision(
  context: Context,
  caller: Caller,
  address: Address,
  revision: number,
): Promise<StoredDocument> {
  await authorizeOversight(context, caller, address);
  const document = await context.store.readRevision(address, revision);
  if (document && (await isForeignRevision(context, caller, document))) {
    throw new Denied('forbidden', `Revision ${revision} names another organisation. Ask an administrator.`);
  }
  if (document) return document;
  const kept = await history(context, caller, address);
  const reason = kept.some((other) => other.revision === revision) ? 'is a deletion' : 'is not kept';
  const choices = kept.filter(({ etag }) => etag).map((other) => other.revision);
  throw new Refusal(
    'not-found',
    `Revision ${revision} ${reason}. Those with content are: ${choices.join(', ') || 'none'}.`,
  );
}

/** Stores an earlier revision again, as a new one, if it is still valid. */
export async function restore(
  context: Context,
  caller: Caller,
  { address, revision, precondition }: { address: Address; revision: number; precondition?: Precondition },
): Promise<Outcome[]> {
  const { body } = await readRevision(context, caller, address, revision);
  return write(context, caller, [{ address, body, precondition }], { action: `restore ${revision}` });
}
