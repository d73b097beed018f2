import { userKey } from '../mc/identity.js';
import { SERVICES, type Service } from '../mc/services.js';
import { normalizeXui } from '../xcap/address.js';

export type Role = 'administrator' | 'operator' | 'server' | 'user' | 'anonymous';
export type Identities = Readonly<Partial<Record<Service, string>>>;

/** What bounds an operator. */
export interface Remit {
  /** Absent for all. */
  readonly organisations?: readonly string[] | undefined;
  readonly readOnly: boolean;
}

export interface Caller {
  readonly role: Role;
  /** For logs and history. */
  readonly name: string;
  /** Normalised; only those of the services in `scopes`. */
  readonly identities: Identities;
  /** Further identities of the same user, in every service (RFC 3325 §9.1). */
  readonly aliases?: readonly string[];
  /** The services whose configuration management scope the caller has. */
  readonly scopes: readonly Service[];
  /** The identities that count for groups; absent without a group management scope. */
  readonly groupIdentities?: readonly string[];
  /** Present for the role `operator`. */
  readonly operator?: Remit;
  /** When the credential ends, in milliseconds since 1970. */
  readonly expires?: number;
}

/** Those who are more than users. */
export interface Roles {
  readonly administrators: readonly string[];
  readonly servers: readonly string[];
  readonly operators?: readonly (Remit & { readonly id: string })[];
  readonly phoneDomains?: readonly string[];
}

export const NO_ROLES: Roles = { administrators: [], servers: [] };

export const ANONYMOUS: Caller = { role: 'anonymous', name: 'anonymous', identities: {}, scopes: [] };

/** An administrator who is not a person with an identity: the token's holder, or the server itself. */
export function administrator(name: string): Caller {
  return { role: 'administrator', name, identities: {}, scopes: SERVICES };
}

/** The role of someone with these identities; the highest, if they have several. */
export function roleOf(own: readonly string[], roles: Roles): Pick<Caller, 'role' | 'operator'> {
  const keys = own.map((identity) => userKey(identity, roles.phoneDomains));
  const isOwn = (identity: string): boolean => keys.includes(userKey(identity, roles.phoneDomains));
  if (roles.administrators.some(isOwn)) return { role: 'administrator' };
  const listed = roles.operators?.find(({ id }) => isOwn(id));
  if (listed) return { role: 'operator', operator: { organisations: listed.organisations, readOnly: listed.readOnly } };
  return { role: roles.servers.some(isOwn) ? 'server' : 'user' };
}

/** Someone known by one identity in all services, or by several that all count. The first is their name. */
export function identified(identity: string | readonly string[], roles: Roles): Caller {
  // No `flat` and no spread: behind a proxy this runs for every request, and they cost it microseconds.
  const all = typeof identity === 'string' ? [normalizeXui(identity)] : identity.map(normalizeXui);
  const name = all[0] ?? '';
  const identities = { mcptt: name, mcvideo: name, mcdata: name };
  const { role, operator } = roleOf(all, roles);
  return { role, operator, name, identities, aliases: all.slice(1), scopes: SERVICES, groupIdentities: all };
}

/** The identities of a caller in one service, or in any. */
export function identitiesIn({ identities, aliases = [] }: Caller, service?: Service): string[] {
  const own = service ? identities[service] : Object.values(identities);
  return [...new Set([own ?? [], aliases].flat())];
}
