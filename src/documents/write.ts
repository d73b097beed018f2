import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { Caller } from '../access/caller.js';
import { itemAt, sliceOf, type Sequence } from '../runtime/sequence.js';
import type { Spool } from '../runtime/spool.js';
import type { Reader } from '../store/store.js';
import { draftCollection, type CollectionEdits } from './collection-write.js';
import type { Context } from './context.js';
import { Decisions } from './decisions.js';
import type { Edit, Outcome, WriteOptions } from './edit.js';
import { Failures } from './failures.js';
import { groupClaimOf, judgeGroupIds, stillHeld, type GroupClaim } from './groups/write.js';
import { Bounds } from './operator-write.js';
import { actionOf, planOf, type Plan } from './plan.js';

// Enough to keep the checking thread busy, and few enough that other writes wait only a moment behind a batch.
const COLLECTIONS_AT_ONCE = 32;
const BYTES_AT_ONCE = 2 << 20;

/**
 * The write path: authorize, precondition, edit the text, validate, commit. All or nothing; the store announces.
 * Gives one outcome per edit, or throws `EditsRefused`.
 */
export async function write(
  context: Context,
  caller: Caller,
  edits: readonly Edit[],
  options: WriteOptions = {},
): Promise<Outcome[]> {
  return sliceOf(await writeMany(context, caller, edits, undefined, options), 0, edits.length);
}

/** The same for edits that are too many for the memory. The outcomes can be read for as long as `spool` is open. */
export async function writeMany(
  context: Context,
  caller: Caller,
  edits: Sequence<Edit>,
  spool: Spool | undefined,
  options: WriteOptions,
): Promise<Sequence<Outcome>> {
  for (;;) {
    const plan = await planOf(context, caller, edits, options);
    let decisions = undefined as Decisions | undefined;
    const etags = await context.store.write(plan.held, async (current) => {
      if (plan.byId.size > 0 && !(await stillHeld(current, plan.byId))) return [];
      decisions = await decide(context, caller, plan, current, spool, options);
      return options.dryRun ? [] : decisions.updates(caller.name, options);
    });
    if (decisions) return decisions.outcomes(etags);
  }
}

async function decide(
  context: Context,
  caller: Caller,
  { edits, groups }: Plan,
  current: Reader,
  spool: Spool | undefined,
  options: WriteOptions,
): Promise<Decisions> {
  const organisations = caller.operator?.organisations;
  const bounds = organisations && new Bounds(context, caller, organisations, actionOf(options));
  if (bounds) await bounds.refuseTrespasses(groups);

  const decisions = new Decisions(edits.length, spool);
  const failures = new Failures();
  const claims: GroupClaim[] = [];
  for (let start = 0; start < groups.length;) {
    if (start > 0) await yieldToOthers();
    options.signal?.throwIfAborted();
    const some = nextOf(groups, start);
    const drafted = await Promise.all(some.map((group) => draftCollection(group, current, context)));
    for (const [place, { applied, failures: found }] of drafted.entries()) {
      const group = itemAt(some, place);
      for (const failure of found) failures.add(bounds ? await bounds.masked(group, failure) : failure);
      if (!failures.isEmpty) continue;
      decisions.add(applied);
      bounds?.note(group, applied);
      if (group.usage.policy === 'group') for (const one of applied) claims.push(groupClaimOf(one));
    }
    start += some.length;
    options.onProgress?.(start, groups.length);
  }
  failures.refuse();
  if (bounds) await bounds.refuseMoves();
  if (claims.length > 0) await judgeGroupIds(context, caller, current, edits, claims);
  options.signal?.throwIfAborted();
  return decisions;
}

/** The collections that are judged side by side. */
function nextOf(groups: Sequence<CollectionEdits>, start: number): CollectionEdits[] {
  const some: CollectionEdits[] = [];
  for (let bytes = 0, group; some.length < COLLECTIONS_AT_ONCE && bytes < BYTES_AT_ONCE;) {
    if (!(group = groups.at(start + some.length))) break;
    some.push(group);
    for (const { edit } of group.edits) bytes += edit.body?.length ?? 0;
  }
  return some;
}
