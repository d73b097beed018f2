import { otherServiceAddresses } from '../mc/configuration/service-names.js';
import type { Usage } from '../mc/usage.js';
import { isAddress, type Address, type Collection } from '../xcap/address.js';
import type { Context } from './context.js';

/** The documents that may stand in for an absent one, best first (`compat: [profile-aliases]`). */
export async function aliasTargets(context: Context, usage: Usage, asked: Address): Promise<Address[]> {
  if (!isProfileAlias(usage, asked)) return serviceTargets(context, usage, asked);
  const members = await context.store.list(asked);
  const name = usage.alias?.(
    asked.name,
    members.map(({ address, summary }) => ({ name: address.name, summary })),
  );
  return name === undefined ? [] : [{ ...asked, name }];
}

/** The collection that decides what this address stands for, if it is an alias. */
export function aliasedCollection(context: Context, usage: Usage, asked: Address): Collection | undefined {
  return isProfileAlias(usage, asked) ? asked : serviceTargets(context, usage, asked)[0];
}

/** Like `usages.of`, but an alias may be in a tree that its usage lacks. */
export function usageAt(context: Context, target: Collection): Usage {
  const usage = context.aliases && target.xui ? context.usages.find(target.auid) : undefined;
  return usage && isAddress(target) && serviceTargets(context, usage, target).length > 0
    ? usage
    : context.usages.of(target);
}

// An alias always stands for a user's only profile.
function isProfileAlias({ alias }: Usage, { name }: Address): boolean {
  return alias?.(name, [{ name, summary: {} }]) !== undefined;
}

function serviceTargets({ aliases }: Context, { policy, service }: Usage, asked: Address): Address[] {
  return aliases && policy === 'service-config' && service ? otherServiceAddresses(service, asked) : [];
}
