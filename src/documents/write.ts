import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { Caller } from '../access/caller.js';
import { denial, inScope } from '../access/policy.js';
import { GLOBAL_GROUPS, groupIdIn } from '../mc/group/names.js';
import type { Usage } from '../mc/usage.js';
import type { Reader } from '../store/store.js';
import { collectionPath, type Address, type Collection } from '../xcap/address.js';
import { Conflict } from '../xcap/conflict.js';
import { Refusal } from '../xcap/refusal.js';
import { usageAt } from './aliases.js';
import { draftCollection, type CollectionEdits } from './collection-write.js';
import type { Context } from './context.js';
import { Decided, type Applied, type Occasion } from './decided.js';
import type { Draft } from './draft.js';
import { EditsRefused, isEditError, type Edit, type Failure, type Outcome, type WriteOptions } from './edit.js';
import { judgeGroupIds, stillHeld, storedGroupAt } from './groups/write.js';
import { boundsOf, collectionsOfUsers } from './operator-write.js';
import { isOverseen } from './ownership.js';
import { Spool } from './spool.js';

// Enough to keep the checking thread busy, and few enough that other writes wait only a moment behind a batch.
const COLLECTIONS_AT_ONCE = 32;
const EDITS_PER_TURN = 2000;
// Of further documents less is kept, so that a batch's memory stays small whatever is wrong with it.
const DOCUMENTS_WITH_FINDINGS = 200;
const FAILURES_IN_FULL = 1000;

/** The edits that the caller may try, by the collection that stores their documents. */
interface Plan {
  readonly edits: readonly Edit[];
  readonly groups: readonly CollectionEdits[];
  /** Where the edits of groups by their ID were sent on to. */
  readonly byId: ReadonlyMap<string, Address>;
}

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
  const plan = await authorizeAll(context, caller, edits, options);
  const { action, changeset } = options;
  const spool = edits.length > COLLECTIONS_AT_ONCE ? new Spool() : undefined;
  const occasion = { author: caller.name, action, changeset, spool };
  let applied: Applied[] | undefined;
  let changed: Decided[] = [];
  try {
    const etags = await context.store.write(heldFor(context, caller, plan), async (current) => {
      if (plan.byId.size > 0 && !(await stillHeld(current, plan.byId))) return [];
      applied = await draftAll(context, caller, plan, current, options, occasion);
      changed = [...new Set(applied.map(({ document }) => document))].filter(({ changes }) => changes);
      return options.dryRun ? [] : changed;
    });
    changed.forEach((document, index) => (document.etag = etags[index]));
  } finally {
    spool?.close();
  }
  if (!applied) return write(context, caller, edits, options);
  return applied.map(({ effect, document: { changes, etag, findings, findingIds, findingCount } }) => ({
    effect: effect === 'changed' && !changes ? 'unchanged' : effect,
    etag,
    findings,
    findingIds,
    findingCount,
  }));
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

const actionOf = ({ dryRun }: WriteOptions): 'write' | 'try' => (dryRun ? 'try' : 'write');
const isGlobalGroup = ({ policy }: Usage, { xui }: Address): boolean => policy === 'group' && !xui;

async function authorizeAll(
  context: Context,
  caller: Caller,
  edits: readonly Edit[],
  options: WriteOptions,
): Promise<Plan> {
  const groups = new Map<string, CollectionEdits>();
  const byId = new Map<string, Address>();
  const failures: Failure[] = [];
  for (const [index, asked] of edits.entries()) {
    if (index % EDITS_PER_TURN === EDITS_PER_TURN - 1) await yieldToOthers();
    try {
      let edit = asked;
      const usage = authorizeWrite(context, caller, asked.address, options);
      if (isGlobalGroup(usage, asked.address)) {
        const wanted = { address: asked.address, isDeletion: !asked.body };
        edit = { ...asked, address: await storedGroupAt(context, caller, usage, wanted, actionOf(options)) };
        const id = groupIdIn(asked.address)?.id;
        if (id !== undefined) byId.set(id, edit.address);
      }
      const { auid, xui } = edit.address;
      const key = collectionPath(edit.address);
      const group = groups.get(key);
      if (group) group.edits.push({ index, edit });
      else groups.set(key, { collection: { auid, xui }, usage, edits: [{ index, edit }] });
    } catch (error) {
      if (!isEditError(error)) throw error;
      failures.push(lightened({ index, address: asked.address, error }, failures.length));
    }
  }
  refuse(failures);
  return { edits, groups: [...groups.values()], byId };
}

/** The collections that no one else may write to meanwhile: those edited, and those on which their rules depend. */
function heldFor(context: Context, { operator }: Caller, { edits, groups }: Plan): Collection[] {
  const edited = groups.map(({ collection }) => collection);
  const further = operator?.organisations ? collectionsOfUsers(context, edits) : [];
  if (groups.some(({ usage }) => usage.policy === 'group')) further.push(GLOBAL_GROUPS);
  if (further.length === 0) return edited;
  return [...new Map([...edited, ...further].map((one) => [collectionPath(one), one])).values()];
}

async function draftAll(
  context: Context,
  caller: Caller,
  { edits, groups }: Plan,
  current: Reader,
  options: WriteOptions,
  occasion: Occasion,
): Promise<Applied[]> {
  const organisations = caller.operator?.organisations;
  const bounds = organisations && (await boundsOf(context, caller, organisations, groups, actionOf(options)));
  if (bounds) refuse(bounds.trespasses);

  const applied: Applied[] = [];
  const failures: Failure[] = [];
  let withFindings = 0;
  const decide = (draft: Draft): Decided => {
    const document = new Decided(draft, occasion, withFindings < DOCUMENTS_WITH_FINDINGS);
    if (document.findingCount > 0) withFindings++;
    return document;
  };
  for (let start = 0; start < groups.length; start += COLLECTIONS_AT_ONCE) {
    if (start > 0) await yieldToOthers();
    options.signal?.throwIfAborted();
    const some = groups.slice(start, start + COLLECTIONS_AT_ONCE);
    for (const drafted of await Promise.all(some.map((group) => draftCollection(group, current, context)))) {
      for (const failure of drafted.failures)
        failures.push(lightened(bounds?.masked(failure) ?? failure, failures.length));
      const decided = new Map<Draft, Decided>();
      for (const { index, draft, effect } of failures.length > 0 ? [] : drafted.applied) {
        const document = decided.get(draft) ?? decide(draft);
        decided.set(draft, document);
        applied[index] = { index, document, effect };
      }
    }
    options.onProgress?.(start + some.length, groups.length);
  }
  refuse(failures);
  if (bounds) refuse(bounds.moves(applied));
  if (groups.some(({ usage }) => usage.policy === 'group'))
    refuse(await judgeGroupIds(context, caller, current, edits, applied));
  options.signal?.throwIfAborted();
  return applied;
}

function refuse(failures: readonly Failure[]): void {
  if (failures.length > 0) throw new EditsRefused([...failures].sort((a, b) => a.index - b.index));
}

function lightened(failure: Failure, earlier: number): Failure {
  const { error } = failure;
  const isCut = earlier >= FAILURES_IN_FULL && error instanceof Conflict;
  const kept = isCut ? new Conflict([error.problems[0]], error.omitted + error.problems.length - 1) : error;
  // Until it is replaced, a stack keeps the draft that threw it, with its body.
  kept.stack = kept.message;
  return { ...failure, error: kept };
}
