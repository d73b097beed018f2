import type { Caller } from '../../access/caller.js';
import { inScope } from '../../access/policy.js';
import { groupAddress, groupIdIn, GROUPS_AUID } from '../../mc/group/names.js';
import { memberView, readerOf, withoutMemberList } from '../../mc/group/view.js';
import type { Usage } from '../../mc/usage.js';
import { label } from '../../store/labels.js';
import type { DocumentInfo, Reader, StoredDocument } from '../../store/store.js';
import type { Address } from '../../xcap/address.js';
import type { Context } from '../context.js';
import { everything } from '../everything.js';
import { composed, type Entry, type View } from '../view.js';

const HEAD_BYTES = 8 << 10;

/** A group as GET gives it, or as GMOP does, which has the same tag. */
export type Form = 'with-list' | 'without-list';

/** The documents with this group ID: one at most, unless they were stored under a usage declared in the settings. */
export async function holdersOf(reader: Reader, id: string): Promise<DocumentInfo[]> {
  return (await reader.labelled(label('group-id', id))).filter(({ address }) => address.auid === GROUPS_AUID);
}

/** What the caller reads of the group at any of its addresses; nothing if it is absent, or they are a stranger to it. */
export async function groupView(
  context: Context,
  caller: Caller,
  usage: Usage,
  address: Address,
  form: Form = 'with-list',
): Promise<View | undefined> {
  if (!inScope(caller, usage) && !context.policy.allows(caller, 'read', usage, address)) return undefined;
  const id = groupIdIn(address)?.id;
  const [holder] = id === undefined ? [] : await holdersOf(context.store, id);
  const source = holder?.address ?? address;
  const stored = await context.store.read(source);
  // Between the two questions, the document may have gone or given up the ID.
  if (!stored || (holder && stored.etag !== holder.etag && (await idOfGroup(context, stored)) !== id)) return undefined;
  const document = await viewOfGroup(context, caller, usage, [address, source], stored, form);
  return document && { etag: document.etag, body: document.body, source };
}

/** The same for one revision of the group that has these addresses. */
export async function viewOfGroup(
  { policy, rolls }: Context,
  caller: Caller,
  usage: Usage,
  addresses: readonly Address[],
  stored: StoredDocument,
  form: Form = 'with-list',
): Promise<StoredDocument | undefined> {
  const readsAll = addresses.some((address) => policy.allows(caller, 'read', usage, address));
  if (readsAll && form === 'with-list') return stored;
  const roll = await rolls(stored);
  const reader = readsAll ? 'all' : readerOf(roll, (caller.groupIdentities ?? []).map(policy.keyOf));
  if (!reader) return undefined;
  const view = reader === 'all' ? stored : composed(memberView(roll, reader));
  return form === 'with-list' ? view : { etag: view.etag, body: Buffer.from(withoutMemberList(roll, reader)) };
}

/** The ID nearly always stands at the beginning, so the feed need not wait for the thread of large documents. */
export async function idOfGroup({ work }: Context, { body }: StoredDocument): Promise<string | undefined> {
  return (await work('groupId', body.subarray(0, HEAD_BYTES), HEAD_BYTES)) ?? work('groupId', body, body.length);
}

/** Every group, under its ID. */
export async function* groupsById({ store }: Context): AsyncGenerator<Entry> {
  const seen = new Set<string>();
  for await (const { summary, etag, modified, size } of everything(store, GROUPS_AUID)) {
    if (!summary.groupId || seen.has(summary.groupId)) continue;
    seen.add(summary.groupId);
    yield { address: groupAddress(summary.groupId), etag, modified, size };
  }
}
