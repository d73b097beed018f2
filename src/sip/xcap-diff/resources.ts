import { identitiesIn, type Caller } from '../../access/caller.js';
import { Denied } from '../../access/denied.js';
import { authorizeRead } from '../../documents/access.js';
import { usageAt } from '../../documents/aliases.js';
import type { Context } from '../../documents/context.js';
import { spellingsOf } from '../../documents/spellings.js';
import { numberKeys, otherKeys, storedKey, type Target } from '../../documents/subscriptions/changes.js';
import type { Usage } from '../../mc/usage.js';
import { collectionPath, documentPath, isAddress, type Address, type Collection } from '../../xcap/address.js';
import { quote, Refusal } from '../../xcap/refusal.js';
import { parseNodeSelector, type NodeSelector } from '../../xcap/selector.js';
import { parseXcapUri, percentDecode } from '../../xcap/uri.js';

/** The keys of the changes that concern a resource: of documents that are stored there, and of any others. */
interface Keyed {
  readonly key: string;
  readonly otherKeys: readonly string[];
}

/** A document or a node in one. RFC 5875 §4.6: `sel` is the entry, octet by octet. */
export interface Named extends Keyed {
  readonly sel: string;
  readonly address: Address;
  readonly selector: NodeSelector | undefined;
}

/**
 * The documents whose paths begin with `path`. Without `xui`, they are in any user's collection of the usage.
 * `sel` is relative to the XCAP root, in the subscriber's spelling.
 */
export interface Folder extends Keyed {
  readonly sel: string;
  readonly path: string;
  readonly auid: string;
  readonly xui: string | undefined;
  /** For a user's own number: the folders of all the spellings that it has by now. */
  readonly respell?: () => Promise<Folder[]>;
}

/** What one caller follows. */
export interface View {
  readonly context: Context;
  readonly caller: Caller;
  readonly named: readonly Named[];
  readonly folders: readonly Folder[];
  /** Why the first entry that the caller gets nothing of is left out. */
  readonly leftOut: string | undefined;
  /** The caller may now read none of the entries. */
  readonly isEmpty: boolean;
}

const WHOLE_USAGE = /^([^/]+)\/(users\/)?$/;
const SUBDIRECTORY = /^([^/]+\/(?:global|users\/[^/]+)\/(?!.*~~)[^?]+)\/$/;
// Stands for any user when the policy is asked about a whole tree.
const ANYONE = '*';
const NONE: readonly string[] = [];

/** RFC 5875 §4.7. A document that the caller may not read stays pending, since they may join its group. */
export async function resolve(
  context: Context,
  caller: Caller,
  entries: readonly string[],
  roots: readonly string[],
): Promise<View> {
  const [named, folders]: [Named[], Folder[]] = [[], []];
  let leftOut: string | undefined;
  let isEmpty = true;
  for (const entry of new Set(entries)) {
    try {
      const path = relative(entry, roots);
      const [, auid, users = ''] = WHOLE_USAGE.exec(path) ?? [];
      if (auid) {
        folders.push(...(await wholeUsage(context, caller, path, percentDecode(auid), users)));
      } else {
        const resource = resourceAt(context, caller, entry, path);
        if ('address' in resource) named.push(resource);
        await authorizeRead(context, caller, 'address' in resource ? resource.address : resource);
        if ('path' in resource) folders.push(resource);
      }
      isEmpty = false;
    } catch (error) {
      if (!(error instanceof Denied || error instanceof Refusal)) throw error;
      const message = `${quote(entry)}: ${error.message}`;
      if (error instanceof Refusal && error.kind !== 'not-found') throw new Refusal(error.kind, message);
      leftOut ??= message;
    }
  }
  // Without the room that `push` leaves.
  return { context, caller, named: named.slice(), folders: folders.slice(), leftOut, isEmpty };
}

// The host is not compared, because a server has many names.
function relative(entry: string, roots: readonly string[]): string {
  const path = entry.replace(/^https?:\/\/[^/]*/i, '');
  if (!path.startsWith('/')) return path;
  const root = roots.find((candidate) => path.startsWith(`${candidate}/`));
  if (root === undefined) throw new Refusal('not-found', `This is outside the XCAP root ${roots[0] ?? ''}/.`);
  return path.slice(root.length + 1);
}

function resourceAt(context: Context, caller: Caller, entry: string, sel: string): Named | (Folder & Collection) {
  // A subdirectory reads as a document once its slash is off.
  const { target, nodeSelector, query } = parseXcapUri(sel.replace(SUBDIRECTORY, '$1'));
  if (!isAddress(target) || (sel.endsWith('/') && nodeSelector === undefined)) {
    const collection = { auid: target.auid, xui: target.xui };
    requireStored(context.usages.of(collection));
    const { key, otherKeys } = keysOf(context, caller, collection, sel);
    const path = isAddress(target) ? `${documentPath(target)}/` : key;
    return { sel: sel.replace(/\?.*/, ''), path, auid: target.auid, xui: target.xui, key, otherKeys };
  }
  const { namespace } = requireStored(usageAt(context, target));
  const selector = nodeSelector === undefined ? undefined : parseNodeSelector(nodeSelector, query, namespace);
  // RFC 5875 §4.1
  if (selector?.terminal.kind === 'namespaces') throw new Refusal('malformed', 'Namespaces cannot be subscribed to.');
  const { key, otherKeys } = keysOf(context, caller, target, sel);
  return { sel: entry, address: target, selector, key, otherKeys };
}

/** RFC 5875 §4.1. For a user it means their own collections, so that no radio can have the whole store read. */
async function wholeUsage(
  context: Context,
  caller: Caller,
  sel: string,
  auid: string,
  users: string,
): Promise<Folder[]> {
  const hasUsers = users || context.usages.find(auid)?.trees.includes('users');
  const usage = requireStored(context.usages.of({ auid, xui: hasUsers ? ANYONE : '' }));
  const mayList = (xui: string | undefined): boolean =>
    (xui === undefined && caller.role === 'operator') ||
    context.policy.allows(caller, 'read', usage, { auid, xui: xui ?? ANYONE });
  const xuis = [
    ...(hasUsers ? (caller.role === 'user' ? await ownXuis(context, caller, usage) : [undefined]) : []),
    ...(!users && usage.trees.includes('global') ? [''] : []),
  ].filter(mayList);
  if (xuis.length === 0) throw new Denied('forbidden', 'This caller may read nothing of this usage.');
  const base = `${auid}/${users}`;
  return xuis.map((xui) => {
    const path = xui === undefined ? `${auid}/users/` : collectionPath({ auid, xui });
    const folder = { sel: sel + path.slice(base.length), path, auid, xui, ...keysOf(context, caller, { auid, xui }) };
    const number = xui ? numberKeys(context, auid, xui) : [];
    if (number.length === 0) return folder;
    const respell = (): Promise<Folder[]> => wholeUsage(context, caller, sel, auid, users);
    return { ...folder, otherKeys: [...folder.otherKeys, ...number], respell };
  });
}

/** The folders that new spellings of the caller's number add to a view, if any of `parts` is of that number. */
export async function newFolders({ folders }: View, parts: readonly object[]): Promise<Folder[]> {
  const found = new Map<string, Folder>();
  for (const { respell } of folders.filter((folder) => folder.respell && parts.includes(folder)))
    for (const folder of (await respell?.()) ?? []) found.set(folder.sel, folder);
  return [...found.values()].filter(({ sel }) => !folders.some((folder) => folder.sel === sel));
}

async function ownXuis(context: Context, caller: Caller, { policy, service }: Usage): Promise<Set<string>> {
  const identities = policy === 'group' ? (caller.groupIdentities ?? []) : identitiesIn(caller, service);
  return new Set([...(await spellingsOf(context, identities)).values()].flat());
}

function keysOf(context: Context, caller: Caller, target: Target, sel?: string): Keyed {
  const [key, others] = [storedKey(target), otherKeys(context, caller, target)];
  // An entry is mostly spelled as its key is, and then only one text is kept.
  return { key: key === sel ? sel : key, otherKeys: others.length > 0 ? others : NONE };
}

// The feed knows nothing of a composed document, and a directory's tag depends on the host name in the GET.
function requireStored(usage: Usage): Usage {
  if (usage.check) return usage;
  throw new Refusal('not-found', 'The server composes this on request. Subscribe to stored documents or collections.');
}
