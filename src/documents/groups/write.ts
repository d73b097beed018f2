import type { Caller } from '../../access/caller.js';
import { denial } from '../../access/policy.js';
import { groupIdIn } from '../../mc/group/names.js';
import type { Usage } from '../../mc/usage.js';
import type { Reader } from '../../store/store.js';
import { documentPath, type Address } from '../../xcap/address.js';
import { clip, Conflict } from '../../xcap/conflict.js';
import { quote, Refusal } from '../../xcap/refusal.js';
import type { Context } from '../context.js';
import type { Applied } from '../decided.js';
import type { Edit, Failure } from '../edit.js';
import { noSuchDocument } from '../read.js';
import { holdersOf } from './read.js';

const WHERE = 'a group is created at users/<XUI>/<name>, and is then at global/byGroupID/<group ID> too';

/** Where the group is stored that an edit in the global tree means. Throws unless the caller may write it. */
export async function storedGroupAt(
  { policy, store }: Context,
  caller: Caller,
  usage: Usage,
  { address, isDeletion }: { address: Address; isDeletion: boolean },
  action: 'write' | 'try',
): Promise<Address> {
  const { id, readOnly } = groupIdIn(address) ?? {};
  if (readOnly) throw new Refusal('read-only', 'global/byGroup/ can only be read. Write to global/byGroupID/.');
  const [holder] = id === undefined ? [] : await holdersOf(store, id);
  if (!policy.allows(caller, action, usage, holder?.address ?? address)) throw denial(caller, action, usage);
  if (holder) return holder.address;
  if (!isDeletion) throw Conflict.of('constraint-failure', WHERE);
  if (id !== undefined) throw noSuchDocument(address);
  // What a usage declared in the settings has left there.
  return address;
}

/** Whether the edits by ID still mean the documents that they were sent on to, now that the groups are held. */
export async function stillHeld(current: Reader, byId: ReadonlyMap<string, Address>): Promise<boolean> {
  for (const [id, address] of byId) {
    const [holder] = await holdersOf(current, id);
    if (!holder || documentPath(holder.address) !== documentPath(address)) return false;
  }
  return true;
}

/** Judges the IDs that a write leaves. The global collection is held, so no other node hands one out meanwhile. */
export async function judgeGroupIds(
  { policy }: Context,
  caller: Caller,
  current: Reader,
  edits: readonly Edit[],
  applied: readonly Applied[],
): Promise<Failure[]> {
  const groups = applied.filter(({ document }) => document.usage.policy === 'group');
  const idAfter = ({ document }: Applied): string | undefined => document.after?.groupId;
  const isKept = (one: Applied): boolean => idAfter(one) === one.document.before?.groupId;
  const drafted = new Set(groups.map(({ document }) => documentPath(document.address)));
  const taken = new Map(groups.filter(isKept).map((one) => [idAfter(one), one.document.address]));
  const failures: Failure[] = [];

  for (const one of groups.filter((other) => !isKept(other))) {
    const { index, document } = one;
    const id = idAfter(one);
    if (id === undefined) continue;
    const asked = edits[index]?.address ?? document.address;
    const addressed = groupIdIn(asked)?.id ?? id;
    const rival =
      taken.get(id) ??
      (await holdersOf(current, id)).find(({ address }) => !drafted.has(documentPath(address)))?.address;
    if (addressed !== id) {
      // RFC 4825 §7.4: a GET of the same URI has to give what was PUT.
      const phrase = `the group ID ${quote(id)} is not that of the address; to change an ID, write to the group under users/`;
      failures.push({ index, address: asked, error: Conflict.of('constraint-failure', phrase) });
    } else if (rival && rival !== document.address) {
      const holder = policy.allows(caller, 'read', document.usage, rival) ? documentPath(rival) : 'another group';
      const phrase = clip(`the group ID ${quote(id)} is taken by ${holder}; choose another`);
      const error = new Conflict([{ condition: 'uniqueness-failure', phrase, field: 'group/list-service/@uri' }]);
      failures.push({ index, address: asked, error });
    } else taken.set(id, document.address);
  }
  return failures;
}
