// The policy, and what it leaves to stored content: the members of a group, and the users of an operator.
import type { Caller } from '../access/caller.js';
import { denial, inScope } from '../access/policy.js';
import type { Usage } from '../mc/usage.js';
import type { StoredDocument } from '../store/store.js';
import { isAddress, type Address, type Collection } from '../xcap/address.js';
import { usageAt } from './aliases.js';
import type { Context } from './context.js';
import { groupView } from './groups/read.js';
import { claimsOf, isOverseen, owns } from './ownership.js';

/** The usage of a document or collection that the caller may GET. Throws `Denied`, the same whether or not it exists. */
export async function authorizeRead(context: Context, caller: Caller, target: Collection): Promise<Usage> {
  const usage = usageAt(context, target);
  if (await mayGet(context, caller, usage, target)) return usage;
  throw denial(caller, 'read', usage);
}

export async function mayGet(context: Context, caller: Caller, usage: Usage, target: Collection): Promise<boolean> {
  if (context.policy.allows(caller, 'read', usage, target)) return true;
  if (usage.policy !== 'group') return (await ownedAmong(context, caller, [{ address: target }])).length > 0;
  return isAddress(target) && (await groupView(context, caller, usage, target)) !== undefined;
}

/**
 * Those of `items` that the operator API shows this caller, whole and with their past: in a search, an export, the
 * feed or a changeset. An operator of organisations gets the documents of their users, and not even public ones beside.
 */
export async function overseen<Item extends { readonly address: Address }>(
  context: Context,
  caller: Caller,
  items: readonly Item[],
): Promise<Item[]> {
  if (caller.operator?.organisations) return ownedAmong(context, caller, items);
  return items.filter(({ address }) => mayRead(context, caller, address));
}

/** Like `overseen`, for one document: gives its usage or throws `Denied`. */
export async function authorizeOversight(context: Context, caller: Caller, address: Address): Promise<Usage> {
  const usage = context.usages.of(address);
  if ((await overseen(context, caller, [{ address }])).length > 0) return usage;
  throw denial(caller, 'read', usage);
}

/** What a profile said while its user was in another organisation is not for the operator who has them now. */
export async function isForeignRevision({ work }: Context, caller: Caller, { body }: StoredDocument): Promise<boolean> {
  const organisations = caller.operator?.organisations;
  return organisations !== undefined && work('isForeign', { body, organisations }, body.length);
}

/** Those of a listing that the caller may GET whole. */
export async function readable<Item extends { readonly address: Address }>(
  context: Context,
  caller: Caller,
  items: readonly Item[],
): Promise<Item[]> {
  const owned = new Set(await ownedAmong(context, caller, items));
  return items.filter((item) => owned.has(item) || mayRead(context, caller, item.address));
}

/** Whether the policy alone lets the caller read a stored document whole. */
export function mayRead({ usages, policy }: Context, caller: Caller, address: Address): boolean {
  const usage = usages.find(address.auid);
  // A usage can be taken out of the settings while its documents stay, and an export must not lose them.
  if (!usage) return caller.role === 'administrator' || (!!caller.operator && !caller.operator.organisations);
  return policy.allows(caller, 'read', usage, address);
}

async function ownedAmong<Item extends { readonly address: Collection }>(
  { usages, store }: Context,
  caller: Caller,
  items: readonly Item[],
): Promise<Item[]> {
  const organisations = caller.operator?.organisations;
  if (!organisations) return [];
  const candidates = items.filter(({ address }) => {
    const usage = usages.find(address.auid);
    return usage && isOverseen(usage) && inScope(caller, usage);
  });
  const claims = await claimsOf(
    store,
    candidates.map(({ address }) => address.xui),
  );
  return candidates.filter(({ address }) => owns(organisations, claims.get(address.xui) ?? [], address));
}
