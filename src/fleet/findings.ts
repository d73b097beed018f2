import { closest } from 'fastest-levenshtein';
import type { Caller } from '../access/caller.js';
import { findingInWords, isFindingId } from '../mc/findings.js';
import { INVALID } from '../mc/profile/check/findings/catalogue.js';
import { findingIds } from '../mc/profile/check/findings/findings.js';
import { countWithFinding, findWithFinding, tallyFindings, type FindingTally } from '../store/fleet/findings.js';
import { documentPath, type Address } from '../xcap/address.js';
import { quote, Refusal } from '../xcap/refusal.js';
import type { Fleet } from './fleet.js';
import { pagesOf, type Page, type Window } from './pages.js';
import { scopeOf } from './scope.js';

export interface FindingCount extends FindingTally {
  readonly title: string;
  readonly cure: string;
}

export interface FindingCounts {
  readonly items: FindingCount[];
  readonly rechecking: boolean;
}

export interface Listed extends Address {
  readonly document: string;
}

export async function countFindings({ documents, rechecker }: Fleet, caller: Caller): Promise<FindingCounts> {
  // Asked first, so that counts from the middle of a recheck are never called final.
  const rechecking = await rechecker.isRunning();
  await rechecker.settle();
  return { items: described(await tallyFindings(documents.store.sql, scopeOf(documents, caller))), rechecking };
}

/** The most frequent first. */
export function described(tallies: readonly FindingTally[]): FindingCount[] {
  return tallies.map((tally) => ({ ...tally, ...findingInWords(tally.id) })).sort((a, b) => b.documents - a.documents);
}

export async function findingPage(fleet: Fleet, caller: Caller, id: string, window: Window): Promise<Page<Listed>> {
  const [{ sql }, scope] = [fleet.documents.store, scopeOf(fleet.documents, caller)];
  await requireFinding(fleet, caller, id);
  const items = (await findWithFinding(sql, scope, id, window)).map(listed);
  return { total: await countWithFinding(sql, scope, id), items };
}

export async function* allWithFinding(fleet: Fleet, caller: Caller, id: string): AsyncGenerator<Listed[]> {
  const [{ sql }, scope] = [fleet.documents.store, scopeOf(fleet.documents, caller)];
  await requireFinding(fleet, caller, id);
  for await (const page of pagesOf(1000, (window) => findWithFinding(sql, scope, id, window))) yield page.map(listed);
}

/** Brings the findings up to date, and throws for a misspelt ID, which would look like a fleet without that finding. */
export async function requireFinding({ documents, rechecker }: Fleet, caller: Caller, id: string): Promise<void> {
  await rechecker.settle();
  const known = [INVALID, ...findingIds()];
  if (
    id === INVALID ||
    isFindingId(id) ||
    (await countWithFinding(documents.store.sql, scopeOf(documents, caller), id)) > 0
  )
    return;
  throw new Refusal('malformed', `${quote(id)} is no finding; did you mean ${closest(id.slice(0, 100), known)}?`);
}

const listed = (address: Address): Listed => ({ document: documentPath(address), ...address });
