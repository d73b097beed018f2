// The first step of the write path: which edits the caller may try, and which collections they need.
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { Caller } from '../access/caller.js';
import { denial, inScope } from '../access/policy.js';
import { GLOBAL_GROUPS, groupIdIn } from '../mc/group/names.js';
import type { Usage } from '../mc/usage.js';
import { itemAt, sequenceOf, type Sequence } from '../runtime/sequence.js';
import { CollectionMap } from '../store/collection-map.js';
import type { Address } from '../xcap/address.js';
import { Refusal } from '../xcap/refusal.js';
import { usageAt } from './aliases.js';
import type { CollectionEdits, Numbered } from './collection-write.js';
import type { Context } from './context.js';
import { isEditError, type Edit, type WriteOptions } from './edit.js';
import { Failures } from './failures.js';
import { storedGroupAt } from './groups/write.js';
import { collectionsOfUser } from './operator-write.js';
import { isOverseen } from './ownership.js';

const EDITS_PER_TURN = 500;
const NONE = -1;

export interface Plan {
  /** As they were asked for. */
  readonly edits: Sequence<Edit>;
  /** By the collection that stores their documents. */
  readonly groups: Sequence<CollectionEdits>;
  /** No one else may write to these meanwhile: those edited, and those on which their rules depend. */
  readonly held: CollectionMap<unknown>;
  /** Where the edits of groups by their ID were sent on to. */
  readonly byId: ReadonlyMap<string, Address>;
}

/** Throws `EditsRefused`. */
export async function planOf(
  context: Context,
  caller: Caller,
  edits: Sequence<Edit>,
  options: WriteOptions,
): Promise<Plan> {
  // The edits of a collection are a chain of their indexes, which takes far less memory than a list for each.
  const [firsts, next, lasts] = [[] as number[], Array<number>(edits.length).fill(NONE), new CollectionMap<number>()];
  const sentOn = new Map<number, Address>();
  const byId = new Map<string, Address>();
  const failures = new Failures();

  for (let index = 0; index < edits.length; index++) {
    if (index % EDITS_PER_TURN === EDITS_PER_TURN - 1) await yieldToOthers();
    const edit = itemAt(edits, index);
    try {
      let { address } = edit;
      const usage = authorizeWrite(context, caller, address, options);
      if (isGlobalGroup(usage, address)) {
        const id = groupIdIn(address)?.id;
        address = await storedGroupAt(context, caller, usage, { address, isDeletion: !edit.body }, actionOf(options));
        sentOn.set(index, address);
        if (id !== undefined) byId.set(id, address);
      }
      const last = lasts.get(address) ?? NONE;
      if (last === NONE) firsts.push(index);
      else next[last] = index;
      lasts.set(address, index);

      const further = caller.operator?.organisations ? collectionsOfUser(context, { ...edit, address }) : [];
      if (usage.policy === 'group') further.push(GLOBAL_GROUPS);
      for (const collection of further) if (!lasts.has(collection)) lasts.set(collection, NONE);
    } catch (error) {
      if (!isEditError(error)) throw error;
      failures.add({ index, address: edit.address, error });
    }
  }
  failures.refuse();

  const numbered = (index: number): Numbered => {
    const [edit, address] = [itemAt(edits, index), sentOn.get(index)];
    return { index, edit: address ? { ...edit, address } : edit };
  };
  const groups = sequenceOf(firsts.length, (place): CollectionEdits => {
    const first = numbered(itemAt(firsts, place));
    const chain = [first];
    for (let { index } = first; (index = itemAt(next, index)) !== NONE;) chain.push(numbered(index));
    const { address } = first.edit;
    return { collection: { auid: address.auid, xui: address.xui }, usage: usageAt(context, address), edits: chain };
  });
  return { edits, groups, held: lasts, byId };
}

/**
 * The usage of a document that this caller may send to the write path. It is no right to read: whether the document is
 * an operator's, and whose a group in the global tree is, only `write` decides.
 */
export function authorizeWrite(context: Context, caller: Caller, address: Address, options: WriteOptions = {}): Usage {
  const usage = usageAt(context, address);
  if (!usage.check)
    throw new Refusal('read-only', `The server composes the documents of ${usage.auid}; they can only be read.`);
  if (address.xui && !usage.trees.includes('users'))
    throw new Refusal('read-only', `This is an alias, which can only be read. Write to ${usage.auid}/global/.`);
  const action = actionOf(options);
  const { operator } = caller;
  const isLeftToWrite = isGlobalGroup(usage, address)
    ? inScope(caller, usage)
    : operator?.organisations &&
      inScope(caller, usage) &&
      (options.dryRun ? isOverseen(usage) : usage.policy === 'user-profile' && !operator.readOnly);
  if (isLeftToWrite || context.policy.allows(caller, action, usage, address)) return usage;
  throw denial(caller, action, usage);
}

export const actionOf = ({ dryRun }: WriteOptions): 'write' | 'try' => (dryRun ? 'try' : 'write');
const isGlobalGroup = ({ policy }: Usage, { xui }: Address): boolean => policy === 'group' && !xui;
