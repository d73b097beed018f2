import { hash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { list, servedAt, servedIn, type Entry } from '../../documents/served.js';
import type { News } from '../../documents/subscriptions/changes.js';
import { documentPath, isAddress, type Address } from '../../xcap/address.js';
import { parseXcapUri } from '../../xcap/uri.js';
import type { Contents } from './contents.js';
import { absenceReport, attributeReport, elementReport, type Report } from './diff-document.js';
import type { Folder, Named, View } from './resources.js';

const READS_PER_TURN = 200;
const NODE_SEPARATOR = /\/(?:~|%7e){2}\//i;

/** One document of a folder. */
interface Member {
  readonly sel: string;
  readonly folder: Folder;
  readonly member: Address;
}

/** What is read in one piece. */
export type Part = Named | Folder | Member;

/** How a document or a node stands for the subscriber. */
export interface Fact {
  readonly sel: string;
  /** A document's tag or a node's hash; absent for what does not exist. */
  readonly version: string | undefined;
  /** Where an existing document is served, and the stored one behind it. */
  readonly document?: { readonly address: Address; readonly source: Address };
  /** Absent for a document, whose report depends on what the subscriber was told before. */
  readonly report?: Report;
}

export function allParts({ named, folders }: View): Part[] {
  return [...named, ...folders];
}

/** What a change may have touched. */
export function partsAt(view: View, { address, keys }: News): Part[] {
  const isInfluenced = ({ otherKeys }: Named | Folder): boolean => otherKeys.some((key) => keys.has(key));
  const member = view.folders.some(({ key }) => keys.has(key)) ? memberAt(view, address) : undefined;
  return [
    ...view.named.filter((named) => keys.has(named.key) || isInfluenced(named)),
    ...view.folders.filter(isInfluenced),
    ...(member ? [member] : []),
  ];
}

/** The facts of `parts`, in their order. Each of `known` that a folder among them no longer has is a fact too. */
export async function* factsOf(
  view: View,
  parts: readonly Part[],
  known: ReadonlyMap<string, string>,
  contents: Contents,
): AsyncGenerator<Fact> {
  const [listed, reported] = [new Set<string>(), new Set<string>()];
  let count = 0;
  for (const part of parts) {
    if (++count % READS_PER_TURN === 0) await nextTurn();
    if ('address' in part) yield await namedFact(view, part, contents);
    else if ('member' in part) yield await memberFact(view, part);
    else {
      for await (const entry of servedIn(view.context, view.caller, part)) {
        if (++count % READS_PER_TURN === 0) await nextTurn();
        listed.add(documentPath(entry.address));
        const sel = memberAt(view, entry.address)?.sel;
        if (sel === undefined) continue;
        reported.add(sel);
        yield factOf(sel, entry);
      }
    }
  }
  const folders = parts.filter((part) => 'path' in part);
  for (const sel of folders.length > 0 ? [...known.keys()] : []) {
    if (reported.has(sel) || view.named.some((named) => named.sel === sel)) continue;
    // An earlier list of entries may have spelled a document that is still there in another way.
    const target = isInAny(folders, sel) && parseXcapUri(sel).target;
    if (target && isAddress(target) && !listed.has(documentPath(target))) yield { sel, version: undefined };
  }
}

/** False for what an earlier list of entries has left behind. */
export function covers({ named, folders }: View, sel: string): boolean {
  return named.some((entry) => entry.sel === sel) || isInAny(folders, sel);
}

function isInAny(folders: readonly Folder[], sel: string): boolean {
  return folders.some((folder) => sel.startsWith(folder.sel)) && !NODE_SEPARATOR.test(sel);
}

/** RFC 5875 §4.7: a document that several entries cover is reported once, and by its own entry if it has one. */
function memberAt({ named, folders }: View, member: Address): Member | undefined {
  const path = documentPath(member);
  const folder = folders.find((candidate) => path.startsWith(candidate.path));
  if (!folder || named.some(({ selector, key }) => !selector && key === path)) return undefined;
  return { sel: folder.sel + path.slice(folder.path.length), folder, member };
}

async function memberFact({ context, caller }: View, { sel, folder, member }: Member): Promise<Fact> {
  const collection = { auid: member.auid, xui: member.xui };
  // The listing of all users has only what is stored.
  const entries =
    folder.xui === undefined ? await list(context, caller, collection) : servedIn(context, caller, collection);
  for await (const entry of entries) if (entry.address.name === member.name) return factOf(sel, entry);
  return { sel, version: undefined };
}

function factOf(sel: string, { address, etag }: Entry): Fact {
  return { sel, version: etag, document: { address, source: address } };
}

async function namedFact(view: View, named: Named, contents: Contents): Promise<Fact> {
  const { sel, address, selector } = named;
  const served = await servedAt(view.context, view.caller, address);
  if (!selector) return { sel, version: served?.etag, document: served && { address, source: served.source } };
  const body = await served?.body();
  if (served && !body) return namedFact(view, named, contents);
  const node = served && body && (await contents({ etag: served.etag, body }, selector));
  if (!node) return { sel, version: undefined, report: absenceReport(selector.terminal.kind, sel) };
  const report = 'value' in node ? attributeReport(sel, node.value) : elementReport(sel, node.markup, node.bindings);
  return { sel, version: hash('sha256', report.markup).slice(0, 32), report };
}
