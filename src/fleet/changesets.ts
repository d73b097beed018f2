import type { Caller } from '../access/caller.js';
import { authorizeOversight } from '../documents/access.js';
import { readRevision } from '../documents/history.js';
import { hashIn } from '../store/etag.js';
import {
  changedDocument,
  changedDocuments,
  findChangesets,
  idOfKey,
  isSeen,
  type ChangedRow,
  type ChangesetSearch,
} from '../store/fleet/changesets.js';
import { countDeliveries, type DeliveryCounts } from '../store/fleet/delivery.js';
import type { Store } from '../store/store.js';
import { documentPath, type Address } from '../xcap/address.js';
import { Refusal } from '../xcap/refusal.js';
import type { Fleet } from './fleet.js';
import { pagesOf, type Window } from './pages.js';
import { scopeOf } from './scope.js';
import { isoTime } from './time.js';

export interface Changeset {
  readonly id: number;
  readonly time: string;
  readonly caller: string;
  readonly message: string;
  /** Those that the asker sees. */
  readonly documents: number;
  readonly delivery?: DeliveryCounts;
}

export interface ChangedDocument {
  readonly document: string;
  readonly user: string;
  readonly effect: 'created' | 'changed' | 'deleted';
  readonly revision: number;
  readonly changedSince: boolean;
}

/** The number of what `caller` stored under this key, if anything. */
export function changesetIdOf({ sql }: Store, caller: Caller, key: string): Promise<number | undefined> {
  return idOfKey(sql, key, caller.name);
}

/** Newest first. */
export async function changesets({ documents }: Fleet, caller: Caller, search: ChangesetSearch): Promise<Changeset[]> {
  const rows = await findChangesets(documents.store.sql, scopeOf(documents, caller), search);
  return rows.map(({ id, time, author, message, documents }) => ({
    id,
    time: isoTime(time),
    caller: author,
    message,
    documents,
  }));
}

export async function requireChangeset(fleet: Fleet, caller: Caller, id: number): Promise<Changeset> {
  const [changeset] = await changesets(fleet, caller, { id, limit: 1 });
  if (changeset) return changeset;
  throw noSuchChangeset(id);
}

/** The same without counting its documents. */
export async function requireSeen({ documents }: Fleet, caller: Caller, id: number): Promise<void> {
  if (!(await isSeen(documents.store.sql, scopeOf(documents, caller), id))) throw noSuchChangeset(id);
}

function noSuchChangeset(id: number): Refusal {
  return new Refusal('not-found', `There is no changeset ${id} that you can see, or it is no longer kept.`);
}

export async function withDelivery(
  { documents }: Fleet,
  caller: Caller,
  changeset: Changeset,
): Promise<Required<Changeset>> {
  return {
    ...changeset,
    delivery: await countDeliveries(documents.store.sql, scopeOf(documents, caller), changeset.id),
  };
}

export async function documentPage(
  { documents }: Fleet,
  caller: Caller,
  id: number,
  window: Window,
): Promise<ChangedDocument[]> {
  return (await changedDocuments(documents.store.sql, scopeOf(documents, caller), id, window)).map(documentIn);
}

export async function* allDocuments(fleet: Fleet, caller: Caller, id: number): AsyncGenerator<ChangedDocument[]> {
  const [{ sql }, scope] = [fleet.documents.store, scopeOf(fleet.documents, caller)];
  await requireSeen(fleet, caller, id);
  for await (const rows of pagesOf(500, (window) => changedDocuments(sql, scope, id, window)))
    yield rows.map(documentIn);
}

/** What a changeset did to one document, as a unified diff. */
export async function differenceOf(fleet: Fleet, caller: Caller, id: number, address: Address): Promise<string> {
  const { documents, worker } = fleet;
  await authorizeOversight(documents, caller, address);
  const path = documentPath(address);
  const row = await changedDocument(documents.store.sql, id, address);
  if (!row) throw new Refusal('not-found', `Changeset ${id} does not hold ${path}.`);
  const bodyAt = async (revision: number, etag: string | null): Promise<Buffer | undefined> =>
    etag === null ? undefined : (await readRevision(documents, caller, address, revision)).body;
  const [before, after] = [await bodyAt(row.revision - 1, row.previous_etag), await bodyAt(row.revision, row.etag)];
  return worker.call('difference', { path, before, after });
}

/** By the bytes, so that changesets can be undone one after the other, from the newest back. */
export function isSameContent(etag: string | null, other: string | null): boolean {
  return (etag && hashIn(etag)) === (other && hashIn(other));
}

function documentIn(row: ChangedRow): ChangedDocument {
  return {
    document: documentPath(row),
    user: row.xui,
    effect: row.etag === null ? 'deleted' : row.previous_etag === null ? 'created' : 'changed',
    revision: row.revision,
    changedSince: !isSameContent(row.etag, row.current_etag),
  };
}
