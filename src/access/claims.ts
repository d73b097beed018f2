import type { JWTPayload } from 'jose';
import { SERVICES, type Service } from '../mc/services.js';
import { joined } from '../runtime/joined.js';
import { normalizeXui } from '../xcap/address.js';
import { roleOf, type Caller, type Identities, type Roles } from './caller.js';

// TS 33.180
export const SCOPES: Readonly<Record<Service, string>> = {
  mcptt: '3gpp:mc:ptt_config_management_service',
  mcvideo: '3gpp:mc:video_config_management_service',
  mcdata: '3gpp:mc:data_config_management_service',
};
export const GROUP_SCOPES: Readonly<Record<Service, string>> = {
  mcptt: '3gpp:mc:ptt_group_management_service',
  mcvideo: '3gpp:mc:video_group_management_service',
  mcdata: '3gpp:mc:data_group_management_service',
};
const OLDER_MCPTT_SCOPE = '3gpp:mcptt:config_management_server';

export const CLOCK_SKEW_SECONDS = 30;

export function identityClaim(service: Service): string {
  return `${service}_id`;
}

/** The caller that a verified token describes. An identity counts only together with its service's scope. */
export function callerOf(claims: JWTPayload, roles: Roles): Caller {
  const granted = joined(Array.isArray(claims.scope) ? claims.scope : [claims.scope], (scope: unknown) =>
    typeof scope === 'string' ? scope.split(' ') : [],
  );
  const scopes = SERVICES.filter(
    (service) => granted.includes(SCOPES[service]) || (service === 'mcptt' && granted.includes(OLDER_MCPTT_SCOPE)),
  );
  const identities = identitiesOf(claims, scopes);
  const groupScopes = SERVICES.filter((service) => granted.includes(GROUP_SCOPES[service]));
  const inGroups = Object.values(identitiesOf(claims, groupScopes));
  const all = [...Object.values(identities), ...inGroups];
  const { role, operator } = roleOf(all, roles);
  return {
    role,
    operator,
    name: all[0] ?? (typeof claims.sub === 'string' ? claims.sub : 'unnamed'),
    identities,
    // Without the room that `filter` leaves, since a subscription keeps its caller.
    scopes: scopes.slice(),
    groupIdentities: groupScopes.length > 0 ? [...new Set(inGroups)] : undefined,
    expires: (claims.exp ?? 0) * 1000,
  };
}

function identitiesOf(claims: JWTPayload, services: readonly Service[]): Identities {
  const identities: Partial<Record<Service, string>> = {};
  for (const service of services) {
    const identity = claims[identityClaim(service)];
    if (typeof identity === 'string' && identity) identities[service] = normalizeXui(identity);
  }
  return identities;
}
