import { setTimeout as sleep } from 'node:timers/promises';
import { closest } from 'fastest-levenshtein';
import type { Caller } from '../access/caller.js';
import { SCOPES } from '../access/claims.js';
import { Denied } from '../access/denied.js';
import { slices } from '../runtime/sequence.js';
import { findProfiles, matching, profilesOfUsers, type Conditions } from '../store/fleet/profiles.js';
import type { Scope } from '../store/fleet/scope.js';
import type { Sql } from '../store/sql.js';
import { documentPath, normalizeXui, type Address } from '../xcap/address.js';
import { quote, Refusal } from '../xcap/refusal.js';
import { parseAddress } from '../xcap/uri.js';
import { collapse } from '../xml/tree.js';
import { conditionsOf, type Filter } from './filter.js';
import type { Fleet } from './fleet.js';
import type { Report } from './job.js';
import { organisations } from './organisations.js';
import { addressOf, pagesOf } from './pages.js';
import { scopeOf } from './scope.js';

export interface Selection extends Filter {
  readonly all?: true | undefined;
  readonly users?: readonly string[] | undefined;
  readonly documents?: readonly string[] | undefined;
  readonly except?: readonly string[] | undefined;
}

export interface Selected {
  /** To be applied again when a profile is read, since it may have changed. */
  readonly conditions: Conditions;
  /** In order. */
  readonly addresses: readonly Address[];
  /** The named users and documents that have no profile which the caller sees. */
  readonly unknown: readonly string[];
}

interface Named {
  readonly found: Map<string, Address>;
  readonly unknown: string[];
}

const PAGE = 1000;
const RECHECK_PATIENCE_MS = 30_000;

export async function select(fleet: Fleet, caller: Caller, selection: Selection, report: Report): Promise<Selected> {
  const { except = [], ...given } = selection;
  if (Object.values<unknown>(given).every((value) => value === undefined))
    throw new Refusal('malformed', 'The selection is empty. Give a condition, or all: true for every profile.');
  // It would otherwise match nothing, and succeed.
  if (selection.service && !caller.scopes.includes(selection.service))
    throw new Denied('insufficient-scope', `The token lacks the scope ${SCOPES[selection.service]}.`);
  const { sql } = fleet.documents.store;
  if (selection.finding ?? selection.emergencyGroup) await awaitRecheck(fleet, report);
  const conditions = await conditionsOf(fleet, caller, selection);
  const scope = scopeOf(fleet.documents, caller);
  const lists: Named[] = [];
  if (selection.users) lists.push(await ofUsers(sql, scope, selection.users));
  if (selection.documents) lists.push(await ofDocuments(sql, scope, selection.documents));

  const excepted = new Set(except.map((path) => documentPath(parseAddress(path))));
  const [addresses, compact] = [[] as Address[], compacting()];
  for await (const page of candidates(sql, conditions, lists)) {
    for (const address of page)
      if (excepted.size === 0 || !excepted.has(documentPath(address))) addresses.push(compact(address));
    report({ step: 'selecting', done: 0, total: addresses.length });
  }
  if (addresses.length === 0 && selection.organisation)
    await requireOrganisation(fleet, caller, selection.organisation);
  return { conditions, addresses, unknown: lists.flatMap(({ unknown }) => unknown) };
}

/** In the order of `addresses`, those of `rows` that stand for one of them. */
export function inOrder<Row extends Address>(addresses: readonly Address[], rows: readonly Row[]): Row[] {
  const byPath = new Map(rows.map((row) => [documentPath(row), row]));
  return addresses.flatMap((address) => byPath.get(documentPath(address)) ?? []);
}

/** Most addresses differ only in their XUI, and so can share the rest. */
function compacting(): (address: Address) => Address {
  const texts = new Map<string, string>();
  const shared = (text: string): string => texts.get(text) ?? (texts.set(text, text), text);
  return ({ auid, xui, name }) => ({ auid: shared(auid), xui, name: shared(name) });
}

async function* candidates(sql: Sql, conditions: Conditions, lists: readonly Named[]): AsyncGenerator<Address[]> {
  const [first] = lists;
  if (!first) {
    yield* pagesOf(PAGE, (window) => findProfiles(sql, conditions, window));
    return;
  }
  const named = [...first.found].filter(([path]) => lists.every(({ found }) => found.has(path)));
  for (const some of slices(named, PAGE)) {
    const addresses = some.map(([, address]) => address);
    yield inOrder(addresses, await matching(sql, conditions, addresses));
  }
}

async function ofUsers(sql: Sql, scope: Scope, users: readonly string[]): Promise<Named> {
  const named: Named = { found: new Map(), unknown: [] };
  const seen = new Set<string>();
  for (const some of slices(users, PAGE)) {
    const ids = some.map((user) => normalizeXui(user.trim())).filter((id) => !seen.has(id) && seen.add(id));
    const byId = new Map(ids.map((id): [string, Address[]] => [id, []]));
    for (const row of await profilesOfUsers(sql, scope, ids)) byId.get(row.id)?.push(addressOf(row));
    for (const [id, addresses] of byId) {
      if (addresses.length === 0) named.unknown.push(id);
      for (const address of addresses) named.found.set(documentPath(address), address);
    }
  }
  return named;
}

async function ofDocuments(sql: Sql, scope: Scope, paths: readonly string[]): Promise<Named> {
  const named: Named = { found: new Map(), unknown: [] };
  for (const some of slices(paths, PAGE)) {
    const addresses = some.map((path) => parseAddress(path));
    const existing = new Set((await matching(sql, { scope, labels: [] }, addresses)).map(documentPath));
    for (const address of addresses) {
      const path = documentPath(address);
      if (existing.has(path)) named.found.set(path, address);
      else named.unknown.push(path);
    }
  }
  return named;
}

// What the rules derive from a profile may be missing or outdated until then, and the selection would be partial.
async function awaitRecheck({ rechecker }: Fleet, report: Report): Promise<void> {
  const deadline = Date.now() + RECHECK_PATIENCE_MS;
  while (await rechecker.isRunning()) {
    await sleep(200);
    report({ step: 'selecting', done: 0, total: 0 });
    if (Date.now() < deadline) continue;
    const message = 'The rules have changed, and the stored profiles are still being rechecked. Try again later.';
    throw new Refusal('precondition-failed', message);
  }
}

// A misspelt name would otherwise be a change that succeeds and reaches nobody.
async function requireOrganisation(fleet: Fleet, caller: Caller, name: string): Promise<void> {
  const known = (await organisations(fleet, caller)).flatMap((organisation) => organisation.name || []);
  if (known.includes(collapse(name))) return;
  const nearest = known.length > 0 ? `; did you mean ${quote(closest(name.slice(0, 200), known))}?` : '.';
  throw new Refusal('not-found', `No profile that you can see names the organisation ${quote(name)}${nearest}`);
}
