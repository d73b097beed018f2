import type { Caller } from '../access/caller.js';
import { authorizeOversight } from '../documents/access.js';
import {
  countDeliveries,
  deliveryOf,
  listDeliveries,
  type DeliveryCounts,
  type NamedDelivery,
  type DeliveryState,
} from '../store/fleet/delivery.js';
import { documentPath, type Address } from '../xcap/address.js';
import { Refusal } from '../xcap/refusal.js';
import { requireSeen } from './changesets.js';
import type { Fleet } from './fleet.js';
import { pagesOf, type Page, type Window } from './pages.js';
import { scopeOf } from './scope.js';
import { isoTime } from './time.js';

export interface Delivery {
  readonly document: string;
  readonly state: DeliveryState;
  readonly user: string;
  readonly name: string | undefined;
  readonly modified: string;
  readonly fetched: string | null;
  readonly notified: string | null;
  readonly lastFetch: string | null;
}

/** One document, or the profiles of the changeset with this number. */
export type Subject = Address | number;

export async function deliveryPage(
  fleet: Fleet,
  caller: Caller,
  subject: Subject,
  window: Window & { readonly state?: DeliveryState | undefined },
): Promise<Page<Delivery> & { counts: DeliveryCounts }> {
  const { state, limit, offset = 0 } = window;
  let counts: DeliveryCounts;
  let items: Delivery[];
  if (typeof subject === 'number') {
    const [{ sql }, scope] = [fleet.documents.store, scopeOf(fleet.documents, caller)];
    await requireSeen(fleet, caller, subject);
    counts = await countDeliveries(sql, scope, subject);
    items = limit > 0 ? (await listDeliveries(sql, scope, subject, window)).map(deliveryIn) : [];
  } else {
    const one = await ofDocument(fleet, caller, subject);
    counts = { fetched: 0, notified: 0, pending: 0, [one.state]: 1 };
    items = !state || state === one.state ? [one].slice(offset, offset + limit) : [];
  }
  return { counts, total: state ? counts[state] : counts.fetched + counts.notified + counts.pending, items };
}

export async function* allDeliveries(fleet: Fleet, caller: Caller, subject: Subject): AsyncGenerator<Delivery[]> {
  if (typeof subject !== 'number') {
    yield [await ofDocument(fleet, caller, subject)];
    return;
  }
  const [{ sql }, scope] = [fleet.documents.store, scopeOf(fleet.documents, caller)];
  await requireSeen(fleet, caller, subject);
  for await (const rows of pagesOf(500, (window) => listDeliveries(sql, scope, subject, window)))
    yield rows.map(deliveryIn);
}

async function ofDocument({ documents }: Fleet, caller: Caller, address: Address): Promise<Delivery> {
  await authorizeOversight(documents, caller, address);
  const path = documentPath(address);
  if (!address.xui) throw new Refusal('not-found', `${path} is global, so it has no owner whose fetch would count.`);
  const row = await deliveryOf(documents.store.sql, address);
  if (!row) throw new Refusal('not-found', `There is no document ${path}.`);
  return deliveryIn(row);
}

function deliveryIn(row: NamedDelivery): Delivery {
  return {
    document: documentPath(row),
    state: row.state,
    user: row.xui,
    name: row.display_name ?? undefined,
    modified: isoTime(row.modified),
    fetched: isoTime(row.fetched),
    notified: isoTime(row.notified),
    lastFetch: isoTime(row.last_fetch),
  };
}
