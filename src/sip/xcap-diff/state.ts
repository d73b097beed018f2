import { hash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Caller } from '../../access/caller.js';
import type { Context } from '../../documents/context.js';
import { everything } from '../../documents/everything.js';
import { mayRead, type DocumentInfo } from '../../documents/read.js';
import { scanStored } from '../../documents/trees.js';
import { documentPath, type Address } from '../../xcap/address.js';
import { select } from '../../xcap/select.js';
import { absenceReport, attributeReport, elementReport, type Report } from './diff-document.js';
import type { Named, Resources } from './resources.js';

// A smaller document is scanned anew: a fleet's trees would push out of the cache those that are used again.
const CACHED_FROM_BYTES = 32 << 10;
const READS_PER_TURN = 200;

/** Resources as one caller sees them. */
export interface View extends Resources {
  readonly context: Context;
  readonly caller: Caller;
}

/** How a document or a node stands in the store. */
export interface Fact {
  readonly sel: string;
  /** A document's tag or a node's hash; absent for what does not exist. */
  readonly version: string | undefined;
  /** Absent for a document, whose report depends on what the subscriber was told before. */
  readonly report?: Report;
}

/** All that is subscribed to. */
export async function* allFacts(view: View): AsyncGenerator<Fact> {
  const { store } = view.context;
  for (const named of view.named) yield await namedFact(view, named);
  let count = 0;
  for (const { auid, xui } of view.folders) {
    for await (const { address, etag } of xui === undefined
      ? everything(store, auid)
      : await store.list({ auid, xui })) {
      const sel = memberSel(view, address);
      if (sel) yield { sel, version: etag };
      if (++count % READS_PER_TURN === 0) await nextTurn();
    }
  }
}

/** What a change of these documents may have touched, in their order. */
export async function* factsAt(view: View, addresses: Iterable<Address>): AsyncGenerator<Fact> {
  let count = 0;
  for (const address of addresses) {
    for (const named of view.named) if (dependsOn(view, named, address)) yield await namedFact(view, named);
    const sel = memberSel(view, address);
    if (sel) yield { sel, version: withName(await view.context.store.list(address), address.name)?.etag };
    if (++count % READS_PER_TURN === 0) await nextTurn();
  }
}

export function concerns(view: View, address: Address): boolean {
  return view.named.some((named) => dependsOn(view, named, address)) || memberSel(view, address) !== undefined;
}

// Which profile an alias stands for depends on the whole collection.
function dependsOn({ context }: View, { address: own }: Named, { auid, xui, name }: Address): boolean {
  return own.auid === auid && own.xui === xui && (own.name === name || context.usages.find(auid)?.alias !== undefined);
}

/** RFC 5875 §4.7: a document that several entries cover is reported once, and by its own entry if it has one. */
function memberSel({ context, caller, named, folders }: View, address: Address): string | undefined {
  const path = documentPath(address);
  const folder = folders.find((candidate) => path.startsWith(candidate.path));
  if (!folder || !mayRead(context, caller, address)) return undefined;
  const hasOwnEntry = named.some((entry) => !entry.selector && documentPath(entry.address) === path);
  return hasOwnEntry ? undefined : folder.sel + path.slice(folder.path.length);
}

async function namedFact(view: View, { sel, address, selector }: Named): Promise<Fact> {
  const { store, trees } = view.context;
  const member = await servedAt(view, address);
  if (!selector) return { sel, version: member?.etag };
  const document = member && (await store.read(member.address));
  const root = document && (document.body.length < CACHED_FROM_BYTES ? scanStored(document.body) : trees(document));
  const node = root && select(root, selector);
  if (!node) return { sel, version: undefined, report: absenceReport(selector.terminal.kind, sel) };
  const report = node.attribute ? attributeReport(sel, node.attribute.value) : elementReport(sel, node.element);
  return { sel, version: hash('sha256', report.markup).slice(0, 32), report };
}

/** The document that a GET of `address` gives. */
async function servedAt({ context, caller }: View, address: Address): Promise<DocumentInfo | undefined> {
  const documents = await context.store.list(address);
  const members = documents.map((document) => ({ name: document.address.name, summary: document.summary }));
  const served =
    withName(documents, address.name) ?? withName(documents, context.usages.of(address).alias?.(address.name, members));
  return served && mayRead(context, caller, served.address) ? served : undefined;
}

function withName(documents: readonly DocumentInfo[], name: string | undefined): DocumentInfo | undefined {
  return documents.find(({ address }) => address.name === name);
}
