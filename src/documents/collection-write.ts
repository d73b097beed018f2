import type { CollectionVerdict, Member, Usage } from '../mc/usage.js';
import type { DocumentInfo, Reader } from '../store/store.js';
import type { Address, Collection } from '../xcap/address.js';
import { Conflict } from '../xcap/conflict.js';
import type { Context, DocumentLimits } from './context.js';
import { Draft } from './draft.js';
import { isEditError, type Edit, type Failure, type Outcome } from './edit.js';

/** An edit, with its place in the caller's list. */
export interface Numbered {
  readonly index: number;
  readonly edit: Edit;
}

export interface Drafted {
  readonly index: number;
  readonly draft: Draft;
  readonly effect: Outcome['effect'];
}

export interface CollectionEdits {
  readonly collection: Collection;
  readonly usage: Usage;
  readonly edits: Numbered[];
}

/** Applies the edits of one collection and judges the state that they leave. Stores nothing. */
export async function draftCollection(
  { collection, usage, edits }: CollectionEdits,
  current: Reader,
  context: Context,
): Promise<{ applied: Drafted[]; failures: Failure[] }> {
  const stored = new Map((await current.list(collection)).map((info) => [info.address.name, info]));
  const drafts = new Map<string, { draft: Draft; index: number }>();
  const applied: Drafted[] = [];
  const failures = new Map<string, Failure>();

  // A document's first failure ends the work on it, and the others go on, so that one answer tells all.
  const attempt = async (address: Address, index: number, step: () => Promise<unknown>): Promise<void> => {
    try {
      if (!failures.has(address.name)) await step();
    } catch (error) {
      if (!isEditError(error)) throw error;
      failures.set(address.name, { index, address, error });
    }
  };

  for (const { index, edit } of edits) {
    const { address } = edit;
    const draft = drafts.get(address.name)?.draft ?? new Draft(address, usage, stored.get(address.name), context);
    drafts.set(address.name, { draft, index });
    await attempt(address, index, async () => applied.push({ index, draft, effect: await draft.apply(edit, current) }));
  }
  for (const { draft, index } of drafts.values()) await attempt(draft.address, index, () => draft.validate());

  const valid = [...drafts.values()].filter(({ draft }) => !failures.has(draft.address.name));
  const members = membersAfter(stored, [...drafts.values()]);
  for (const { draft, index } of valid) {
    const conflict = judgeAmong(members, stored, draft, context.limits);
    if (conflict) failures.set(draft.address.name, { index, address: draft.address, error: conflict });
  }
  return { applied, failures: [...failures.values()] };
}

function membersAfter(stored: ReadonlyMap<string, DocumentInfo>, drafts: readonly { draft: Draft }[]): Member[] {
  const summaries = new Map([...stored].map(([name, { summary }]) => [name, summary]));
  for (const { draft } of drafts) {
    if (draft.content) summaries.set(draft.address.name, draft.content.verdict.summary);
    else summaries.delete(draft.address.name);
  }
  return [...summaries].map(([name, summary]) => ({ name, summary }));
}

function judgeAmong(
  members: readonly Member[],
  before: ReadonlyMap<string, DocumentInfo>,
  draft: Draft,
  limits: DocumentLimits,
): Conflict | undefined {
  const { address, content, usage, stored } = draft;
  if (!content) return undefined;
  if (!stored && members.length > limits.documentsPerCollection) {
    const phrase = `a collection has at most ${limits.documentsPerCollection} documents (limits.documentsPerCollection)`;
    return Conflict.of('constraint-failure', phrase);
  }
  const others = members.filter(({ name }) => name !== address.name);
  // RFC 4825 §6.2
  if (
    !stored &&
    others.some(({ name }) => name.startsWith(`${address.name}/`) || address.name.startsWith(`${name}/`))
  ) {
    return Conflict.of('constraint-failure', 'a document and a subdirectory cannot have the same name');
  }
  const verdict = usage.checkCollection?.({ name: address.name, summary: content.verdict.summary }, others);
  draft.collectionFindings = verdict?.findings ?? [];
  return verdict?.problem && !isNothingNew(verdict, before, draft) ? new Conflict([verdict.problem]) : undefined;
}

// Under `strict`, a finding that the collection has already must not keep a lost radio from being disabled.
function isNothingNew(verdict: CollectionVerdict, before: ReadonlyMap<string, DocumentInfo>, draft: Draft): boolean {
  const members = membersAfter(before, []);
  const member = members.find(({ name }) => name === draft.address.name);
  const former =
    member &&
    draft.usage.checkCollection?.(
      member,
      members.filter((other) => other !== member),
    );
  const wasThere = ({ id }: { id: string }): boolean => former?.findings.some((old) => old.id === id) ?? false;
  return verdict.findings.length > 0 && verdict.findings.every(wasThere);
}
