import type { Caller } from '../access/caller.js';
import { inScope } from '../access/policy.js';
import type { Context } from '../documents/context.js';
import { profileAuid, SERVICES, type Service } from '../mc/services.js';
import type { Scope } from '../store/fleet/scope.js';

/** What an administrator or an operator sees. Every list and count of the fleet is bounded by it. */
export function scopeOf({ usages }: Context, caller: Caller): Scope {
  return {
    auids: caller.scopes.map(profileAuid),
    hidden: usages.stored.filter((usage) => !inScope(caller, usage)).map(({ auid }) => auid),
    organisations: caller.operator?.organisations,
  };
}

export function serviceOf(auid: string): Service {
  const service = SERVICES.find((one) => profileAuid(one) === auid);
  if (!service) throw new Error(`${auid} is no usage of user profiles`);
  return service;
}
