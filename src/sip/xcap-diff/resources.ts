import type { Caller } from '../../access/caller.js';
import { Denied } from '../../access/denied.js';
import type { Context } from '../../documents/context.js';
import type { Usage } from '../../mc/usage.js';
import { collectionPath, documentPath, isAddress, type Address, type Collection } from '../../xcap/address.js';
import { quote, Refusal } from '../../xcap/refusal.js';
import { parseNodeSelector, type NodeSelector } from '../../xcap/selector.js';
import { parseXcapUri, percentDecode } from '../../xcap/uri.js';

/** A document or a node in one. `sel` is relative to the XCAP root, in the subscriber's spelling. */
export interface Named {
  readonly sel: string;
  readonly address: Address;
  readonly selector: NodeSelector | undefined;
}

/** The documents whose paths begin with `path`. Without `xui`, they are in any collection of the usage. */
export interface Folder {
  readonly sel: string;
  readonly path: string;
  readonly auid: string;
  readonly xui: string | undefined;
}

export interface Resources {
  readonly named: readonly Named[];
  readonly folders: readonly Folder[];
}

const WHOLE_USAGE = /^([^/]+)\/(users\/)?$/;
const SUBDIRECTORY = /^([^/]+\/(?:global|users\/[^/]+)\/(?!.*~~)[^?]+)\/$/;
// Stands for any user when the policy is asked about a whole tree.
const ANYONE = '*';

/** RFC 5875 §4.7: what the caller may follow of `entries`, and why each of the others is left out. */
export function resolve(
  context: Context,
  caller: Caller,
  entries: readonly string[],
  roots: readonly string[],
): Resources & { leftOut: string[] } {
  const found: (Named | Folder)[] = [];
  const leftOut: string[] = [];
  for (const entry of new Set(entries)) {
    try {
      found.push(...resourcesAt(context, caller, relative(entry, roots)));
    } catch (error) {
      if (!(error instanceof Denied || error instanceof Refusal)) throw error;
      const message = `${quote(entry)}: ${error.message}`;
      if (error instanceof Refusal && error.kind !== 'not-found') throw new Refusal(error.kind, message);
      leftOut.push(message);
    }
  }
  return { named: found.filter((it) => 'address' in it), folders: found.filter((it) => 'path' in it), leftOut };
}

// The host is not compared, because a server has many names.
function relative(entry: string, roots: readonly string[]): string {
  const path = entry.replace(/^https?:\/\/[^/]*/i, '');
  if (!path.startsWith('/')) return path;
  const root = roots.find((candidate) => path.startsWith(`${candidate}/`));
  if (root === undefined) throw new Refusal('not-found', `This is outside the XCAP root ${roots[0] ?? ''}/.`);
  return path.slice(root.length + 1);
}

function resourcesAt(context: Context, caller: Caller, sel: string): (Named | Folder)[] {
  const [, auid, users = ''] = WHOLE_USAGE.exec(sel) ?? [];
  if (auid) return wholeUsage(context, caller, sel, percentDecode(auid), users);

  // A subdirectory reads as a document once its slash is off.
  const { target, nodeSelector, query } = parseXcapUri(sel.replace(SUBDIRECTORY, '$1'));
  const usage = storedUsage(context, target);
  if (!isAddress(target) || (sel.endsWith('/') && nodeSelector === undefined)) {
    const collection = { auid: target.auid, xui: target.xui };
    context.policy.authorize(caller, 'read', usage, collection);
    const path = isAddress(target) ? `${documentPath(target)}/` : collectionPath(target);
    return [{ sel: sel.replace(/\?.*/, ''), path, ...collection }];
  }
  context.policy.authorize(caller, 'read', usage, target);
  const selector = nodeSelector === undefined ? undefined : parseNodeSelector(nodeSelector, query, usage.namespace);
  // RFC 5875 §4.1
  if (selector?.terminal.kind === 'namespaces') throw new Refusal('malformed', 'Namespaces cannot be subscribed to.');
  return [{ sel, address: target, selector }];
}

/** RFC 5875 §4.1. For a user it means their own collections, so that no radio can have the whole store read. */
function wholeUsage(context: Context, caller: Caller, sel: string, auid: string, users: string): Folder[] {
  const isUser = caller.role === 'user';
  const hasUsers = users || context.usages.find(auid)?.trees.includes('users');
  const usage = storedUsage(context, { auid, xui: hasUsers ? ANYONE : '' });
  const xuis = [
    ...(hasUsers ? new Set(isUser ? Object.values(caller.identities) : [ANYONE]) : []),
    ...(!users && usage.trees.includes('global') ? [''] : []),
  ].filter((xui) => context.policy.allows(caller, 'read', usage, { auid, xui }));
  if (xuis.length === 0) throw new Denied('forbidden', 'This caller may read nothing of this usage.');
  const base = `${auid}/${users}`;
  return xuis.map((xui) => {
    const isTree = !isUser && xui === ANYONE;
    const path = isTree ? `${auid}/users/` : collectionPath({ auid, xui });
    return { sel: sel + path.slice(base.length), path, auid, xui: isTree ? undefined : xui };
  });
}

// The feed knows nothing of a composed document, and a directory's tag depends on the host name in the GET.
function storedUsage({ usages }: Context, target: Collection): Usage {
  const usage = usages.of(target);
  if (usage.check) return usage;
  throw new Refusal('not-found', 'The server composes this on request. Subscribe to stored documents or collections.');
}
