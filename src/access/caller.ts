import { SERVICES, type Service } from '../mc/services.js';
import { normalizeXui } from '../xcap/address.js';

export type Role = 'administrator' | 'server' | 'user' | 'anonymous';
export type Identities = Readonly<Partial<Record<Service, string>>>;

export interface Caller {
  readonly role: Role;
  /** For logs and history. */
  readonly name: string;
  /** Normalised; only those of the services in `scopes`. */
  readonly identities: Identities;
  readonly scopes: readonly Service[];
  /** When the credential ends, in milliseconds since 1970. */
  readonly expires?: number;
}

/** Those who are more than users. */
export interface Roles {
  readonly administrators: readonly string[];
  readonly servers: readonly string[];
}

export const NO_ROLES: Roles = { administrators: [], servers: [] };

export const ANONYMOUS: Caller = { role: 'anonymous', name: 'anonymous', identities: {}, scopes: [] };

/** An administrator who is not a person with an identity: the token's holder, or the server itself. */
export function administrator(name: string): Caller {
  return { role: 'administrator', name, identities: {}, scopes: SERVICES };
}

export function roleOf(identities: Identities, { administrators, servers }: Roles): Role {
  const own = Object.values(identities);
  const isAmong = (listed: readonly string[]): boolean => listed.some((other) => own.includes(normalizeXui(other)));
  return isAmong(administrators) ? 'administrator' : isAmong(servers) ? 'server' : 'user';
}

/** Someone known by one identity in all services. */
export function identified(identity: string, roles: Roles): Caller {
  const name = normalizeXui(identity);
  const identities = { mcptt: name, mcvideo: name, mcdata: name };
  return { role: roleOf(identities, roles), name, identities, scopes: SERVICES };
}
