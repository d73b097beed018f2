import { normalizeXui, type Address, type Collection } from '../../xcap/address.js';

// TS 24.481
export const GROUPS_AUID = 'org.openmobilealliance.groups';
export const GROUP_TYPE = 'application/vnd.oma.poc.groups+xml';
export const GROUP_NAMESPACE = 'urn:oma:xml:poc:list-service';
export const KEY_TRANSPORT_AUID = 'org.3gpp.MCPTT-GKTP';

export const GLOBAL_GROUPS: Collection = { auid: GROUPS_AUID, xui: '' };

const BY_ID = /^byGroup(ID)?\/([^/]+)$/;

/** Where a group is found by its ID, whoever owns it. */
export function groupAddress(id: string): Address {
  return { ...GLOBAL_GROUPS, name: `byGroupID/${id}` };
}

/** The normalised group ID in such an address. `byGroup/` is MCOP's spelling, which is only for reading. */
export function groupIdIn({ xui, name }: Address): { id: string; readOnly: boolean } | undefined {
  const [, standard, id] = (xui ? undefined : BY_ID.exec(name)) ?? [];
  return id === undefined ? undefined : { id: normalizeXui(id), readOnly: !standard };
}
