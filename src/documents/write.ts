import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { Caller } from '../access/caller.js';
import type { Usage } from '../mc/usage.js';
import type { Update } from '../store/store.js';
import { collectionPath, type Address } from '../xcap/address.js';
import { Refusal } from '../xcap/refusal.js';
import { draftCollection, type Applied, type CollectionEdits } from './collection-write.js';
import type { Context } from './context.js';
import type { Draft } from './draft.js';
import { EditsRefused, isEditError, type Edit, type Failure, type Outcome, type WriteOptions } from './edit.js';

// Enough to keep the checking thread busy, and few enough that other writes wait only a moment behind a batch.
const COLLECTIONS_AT_ONCE = 32;

/**
 * The write path: authorize, precondition, edit the text, validate, commit. All or nothing; the store announces.
 * Gives one outcome per edit, or throws `EditsRefused`.
 */
export async function write(
  context: Context,
  caller: Caller,
  edits: readonly Edit[],
  { action, dryRun }: WriteOptions = {},
): Promise<Outcome[]> {
  const groups = authorizeAll(context, caller, edits);
  const applied: Applied[] = [];
  let changed: Draft[] = [];

  const collections = groups.map(({ collection }) => collection);
  const etags = await context.store.write(collections, async (current) => {
    const failures: Failure[] = [];
    for (let start = 0; start < groups.length; start += COLLECTIONS_AT_ONCE) {
      if (start > 0) await yieldToOthers();
      const some = groups.slice(start, start + COLLECTIONS_AT_ONCE);
      for (const drafted of await Promise.all(some.map((group) => draftCollection(group, current, context.limits)))) {
        for (const one of drafted.applied) applied[one.index] = one;
        for (const failure of drafted.failures) failures.push(failure);
      }
    }
    if (failures.length > 0) throw new EditsRefused(failures.sort((a, b) => a.index - b.index));
    changed = [...new Set(applied.map(({ draft }) => draft))].filter((draft) => draft.changes);
    return dryRun ? [] : changed.map((draft) => updateOf(draft, caller.name, action));
  });

  changed.forEach((draft, index) => (draft.etag = etags[index]));
  return applied.map(({ draft, effect }) => ({
    effect: effect === 'changed' && !draft.changes ? 'unchanged' : effect,
    etag: draft.changes ? draft.etag : draft.stored?.etag,
    findings: [...draft.collectionFindings, ...(draft.content?.verdict.findings ?? [])],
    findingCount: draft.collectionFindings.length + (draft.content?.verdict.findingCount ?? 0),
  }));
}

/** The usage of a document that this caller may write. */
export function authorizeWrite({ usages, policy }: Context, caller: Caller, address: Address): Usage {
  const usage = usages.of(address);
  if (!usage.check)
    throw new Refusal('read-only', `The server composes the documents of ${usage.auid}; they can only be read.`);
  policy.authorize(caller, 'write', usage, address);
  return usage;
}

function authorizeAll(context: Context, caller: Caller, edits: readonly Edit[]): CollectionEdits[] {
  const groups = new Map<string, CollectionEdits>();
  const failures: Failure[] = [];
  edits.forEach((edit, index) => {
    const { address } = edit;
    try {
      const usage = authorizeWrite(context, caller, address);
      const key = collectionPath(address);
      const group = groups.get(key) ?? { collection: { auid: address.auid, xui: address.xui }, usage, edits: [] };
      group.edits.push({ index, edit });
      groups.set(key, group);
    } catch (error) {
      if (!isEditError(error)) throw error;
      failures.push({ index, address, error });
    }
  });
  if (failures.length > 0) throw new EditsRefused(failures);
  return [...groups.values()];
}

function updateOf({ address, content, action: done }: Draft, author: string, action = done): Update {
  return {
    address,
    author,
    action,
    content: content && { body: content.body, hash: content.hash, summary: content.verdict.summary },
  };
}
