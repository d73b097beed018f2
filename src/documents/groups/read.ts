import type { Caller } from '../../access/caller.js';
import { inScope } from '../../access/policy.js';
import { groupIdOf } from '../../mc/group/members.js';
import { groupAddress, groupIdIn, GROUPS_AUID } from '../../mc/group/names.js';
import { memberView, rollOf, type Roll } from '../../mc/group/view.js';
import type { Usage } from '../../mc/usage.js';
import { label } from '../../store/labels.js';
import type { DocumentInfo, Reader, StoredDocument } from '../../store/store.js';
import type { Address } from '../../xcap/address.js';
import type { XmlElement } from '../../xml/tree.js';
import type { Context } from '../context.js';
import { everything } from '../everything.js';
import { composed, type Entry, type View } from '../view.js';

// Kept for as long as the tree is, since each member of a large group asks after every change.
const rolls = new WeakMap<XmlElement, Roll>();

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
): Promise<View | undefined> {
  if (!inScope(caller, usage) && !context.policy.allows(caller, 'read', usage, address)) return undefined;
  const id = groupIdIn(address)?.id;
  const [holder] = id === undefined ? [] : await holdersOf(context.store, id);
  const source = holder?.address ?? address;
  const stored = await context.store.read(source);
  // Between the two questions, the document may have gone or given up the ID.
  if (!stored || (holder && stored.etag !== holder.etag && groupIdOf(context.trees(stored)) !== id)) return undefined;
  const document = viewOfGroup(context, caller, usage, [address, source], stored);
  return document && { etag: document.etag, body: document.body, source };
}

/** The same for one revision of the group that has these addresses. */
export function viewOfGroup(
  { policy, trees }: Context,
  caller: Caller,
  usage: Usage,
  addresses: readonly Address[],
  stored: StoredDocument,
): StoredDocument | undefined {
  if (addresses.some((address) => policy.allows(caller, 'read', usage, address))) return stored;
  const root = trees(stored);
  const roll = rolls.get(root) ?? rollOf(root, policy.keyOf);
  rolls.set(root, roll);
  const view = memberView(roll, caller.groupIdentities ?? []);
  return view === 'all' ? stored : view && composed(view.text);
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
