import type { Caller } from '../access/caller.js';
import { mayRead } from '../documents/access.js';
import type { Summary } from '../mc/verdict.js';
import { slices } from '../runtime/sequence.js';
import { examples, tally, usersWith } from '../store/fleet/tallies.js';
import { label, type LabelKind } from '../store/labels.js';
import { fold } from '../store/search-keys.js';
import type { DocumentInfo } from '../store/store.js';
import { documentPath, normalizeXui } from '../xcap/address.js';
import { quote, Refusal } from '../xcap/refusal.js';
import type { Fleet } from './fleet.js';
import { type Page } from './pages.js';
import { scopeOf } from './scope.js';
import type { Disagreement } from './worker/disagreement.js';

/** A group as the profiles know it. */
interface Named {
  readonly uri: string;
  readonly name: string | undefined;
  readonly members: number;
  readonly emergency: number;
}

export interface Group extends Named {
  readonly document: string | null;
  readonly disagreements: number;
}

/** A group before its ID is known in full, since its labels may be cut short. */
interface Counted {
  readonly label: string;
  members: number;
  emergency: number;
}

const AGREED: Disagreement = { notInDocument: { total: 0, items: [] }, notInProfile: { total: 0, items: [] } };
const LISTED_USERS = 1000;

export interface GroupSearch {
  /** Any part of an ID or a name. */
  readonly q?: string | undefined;
  /** Only those whose group document disagrees. */
  readonly disagrees?: boolean | undefined;
  readonly offset: number;
  readonly limit: number;
}

/** Every group that a profile has or sends an emergency to, ordered by ID. */
export async function groupPage(fleet: Fleet, caller: Caller, search: GroupSearch): Promise<Page<Group>> {
  const cut = <Item>(items: readonly Item[]): Item[] => items.slice(search.offset, search.offset + search.limit);
  const compare = async (groups: readonly Named[]): Promise<Group[]> => {
    const all: Group[] = [];
    for (const group of groups) all.push((await compared(fleet, caller, group, 0)).group);
    return all;
  };
  // Each step costs more than the one before, so the page is cut as early as the search allows.
  const counted = await countGroups(fleet, caller);
  const text = fold(search.q?.trim() ?? '');
  if (!text && !search.disagrees)
    return { total: counted.length, items: await compare(await named(fleet, caller, cut(counted))) };
  const isFound = ({ uri, name = '' }: Named): boolean => fold(`${uri}\n${name}`).includes(text);
  const found = (await named(fleet, caller, counted)).filter(isFound);
  if (!search.disagrees) return { total: found.length, items: await compare(cut(found)) };
  const disagreeing = (await compare(found)).filter(({ disagreements }) => disagreements > 0);
  return { total: disagreeing.length, items: cut(disagreeing) };
}

export async function groupDetail(fleet: Fleet, caller: Caller, uri: string): Promise<Group & Disagreement> {
  const [known = { uri, name: undefined, members: 0, emergency: 0 }] = await named(
    fleet,
    caller,
    await countGroups(fleet, caller, uri),
  );
  const { group, disagreement } = await compared(fleet, caller, known, LISTED_USERS);
  if (group.members + group.emergency === 0 && !group.document)
    throw new Refusal('not-found', `No profile that you can see names the group ${quote(uri)}.`);
  return { ...group, ...disagreement };
}

async function countGroups({ documents }: Fleet, caller: Caller, only?: string): Promise<Counted[]> {
  const groups = new Map<string, Counted>();
  for (const kind of ['group', 'emergency'] as const) {
    const tallies = await tally(documents.store.sql, scopeOf(documents, caller), kind, only && label(kind, only));
    for (const one of tallies) {
      const id = one.label.slice(kind.length);
      const group = groups.get(id) ?? { label: one.label, members: 0, emergency: 0 };
      group[kind === 'group' ? 'members' : kind] = one.profiles;
      groups.set(id, group);
    }
  }
  return [...groups].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, group]) => group);
}

async function named({ documents }: Fleet, caller: Caller, groups: readonly Counted[]): Promise<Named[]> {
  const all: Named[] = [];
  for (const some of slices(groups, 200)) {
    const labels = some.map((group) => group.label);
    const summaries = await examples(documents.store.sql, scopeOf(documents, caller), labels);
    for (const { label: its, members, emergency } of some) {
      const { uri, name } = entryIn(summaries.get(its) ?? {}, members > 0 ? 'group' : 'emergency', its) ?? {};
      if (uri) all.push({ uri: normalizeXui(uri), name, members, emergency });
    }
  }
  return all;
}

function entryIn(summary: Summary, kind: LabelKind, its: string): { uri: string; name?: string } | undefined {
  const entries = kind === 'group' ? summary.groups : summary.emergencyGroups?.map((uri) => ({ uri }));
  return entries?.find(({ uri }) => label(kind, uri) === its);
}

async function compared(
  fleet: Fleet,
  caller: Caller,
  group: Named,
  limit: number,
): Promise<{ group: Group; disagreement: Disagreement }> {
  const { documents, worker } = fleet;
  const info = await documentOf(fleet, caller, group.uri);
  const stored = info && (await documents.store.read(info.address));
  if (!info || !stored) return { group: { ...group, document: null, disagreements: 0 }, disagreement: AGREED };
  const users = await usersWith(documents.store.sql, scopeOf(documents, caller), label('group', group.uri));
  const comparison = { body: stored.body, users, limit, phoneDomains: documents.policy.phoneDomains };
  const disagreement = await worker.call('disagreement', comparison, stored.body.length);
  const disagreements = disagreement.notInDocument.total + disagreement.notInProfile.total;
  const name = group.name ?? info.summary.displayName;
  return { group: { ...group, name, document: documentPath(info.address), disagreements }, disagreement };
}

// It lists the users of every organisation, so an operator of some does not see it.
async function documentOf({ documents }: Fleet, caller: Caller, uri: string): Promise<DocumentInfo | undefined> {
  if (caller.operator?.organisations) return undefined;
  return (await documents.store.labelled(label('group-id', uri))).find(({ address }) =>
    mayRead(documents, caller, address),
  );
}
