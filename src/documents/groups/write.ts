import type { Caller } from '../../access/caller.js';
import { denial } from '../../access/policy.js';
import { groupIdIn } from '../../mc/group/names.js';
import type { Usage } from '../../mc/usage.js';
import { inTurns, type Sequence } from '../../runtime/sequence.js';
import type { Reader } from '../../store/store.js';
import { documentPath, type Address } from '../../xcap/address.js';
import { clip, Conflict } from '../../xcap/conflict.js';
import { quote, Refusal } from '../../xcap/refusal.js';
import type { Drafted } from '../collection-write.js';
import type { Context } from '../context.js';
import type { Edit } from '../edit.js';
import { Failures } from '../failures.js';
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

/** The group ID at an edit's address, before the write and after it. */
export interface GroupClaim {
  readonly index: number;
  readonly address: Address;
  readonly usage: Usage;
  readonly before: string | undefined;
  readonly after: string | undefined;
}

export function groupClaimOf({ index, draft: { address, usage, stored, content } }: Drafted): GroupClaim {
  return { index, address, usage, before: stored?.summary.groupId, after: content?.verdict.summary.groupId };
}

/**
 * Throws `EditsRefused` unless the IDs that a write leaves are unique. The global collection is held, so no other node
 * hands one out meanwhile.
 */
export async function judgeGroupIds(
  { policy }: Context,
  caller: Caller,
  current: Reader,
  edits: Sequence<Edit>,
  claims: readonly GroupClaim[],
): Promise<void> {
  const drafted = new Set(claims.map(({ address }) => documentPath(address)));
  const taken = new Map(claims.filter(({ before, after }) => before === after).map((one) => [one.after, one.address]));
  const fresh = claims.filter(({ before, after }) => before !== after).sort((a, b) => a.index - b.index);
  const failures = new Failures();

  for await (const some of inTurns(fresh)) {
    for (const { index, address, usage, after: id } of some) {
      if (id === undefined) continue;
      const asked = edits.at(index)?.address ?? address;
      const addressed = groupIdIn(asked)?.id ?? id;
      const rival =
        taken.get(id) ?? (await holdersOf(current, id)).find((one) => !drafted.has(documentPath(one.address)))?.address;
      if (addressed !== id) {
        // RFC 4825 §7.4: a GET of the same URI has to give what was PUT.
        const phrase = `the group ID ${quote(id)} is not that of the address; to change an ID, write to the group under users/`;
        failures.add({ index, address: asked, error: Conflict.of('constraint-failure', phrase) });
      } else if (rival && documentPath(rival) !== documentPath(address)) {
        const holder = policy.allows(caller, 'read', usage, rival) ? documentPath(rival) : 'another group';
        const phrase = clip(`the group ID ${quote(id)} is taken by ${holder}; choose another`);
        const error = new Conflict([{ condition: 'uniqueness-failure', phrase, field: 'group/list-service/@uri' }]);
        failures.add({ index, address: asked, error });
      } else taken.set(id, address);
    }
  }
  failures.refuse();
}
