import { scanStored } from '../../documents/trees.js';
import { membersOf } from '../../mc/group/members.js';
import { userKey } from '../../mc/identity.js';
import { asBuffer } from '../../xml/encoding.js';
import type { Page } from '../pages.js';

export interface Comparison {
  /** The group document. */
  readonly body: Uint8Array;
  /** Those whose profiles have the group, a line each. */
  readonly users: string;
  /** How many of each kind to name. */
  readonly limit: number;
  readonly phoneDomains: readonly string[];
}

export interface Disagreement {
  readonly notInDocument: Page<string>;
  readonly notInProfile: Page<string>;
}

export function disagreement({ body, users, limit, phoneDomains }: Comparison): Disagreement {
  const keyOf = (id: string): string => userKey(id, phoneDomains);
  const members = membersOf(scanStored(asBuffer(body))).filter(({ uri }) => uri);
  const listed = new Set(members.flatMap(({ ids }) => Object.values(ids).map(keyOf)));
  const claimants = users.split('\n').filter(Boolean);
  const claimed = new Set(claimants.map(keyOf));
  const pageOf = (ids: readonly string[]): Page<string> => {
    const distinct = [...new Set(ids)].sort();
    return { total: distinct.length, items: distinct.slice(0, limit) };
  };
  const unclaimed = members.filter(({ ids }) => !Object.values(ids).some((id) => claimed.has(keyOf(id))));
  return {
    notInDocument: pageOf(claimants.filter((user) => !listed.has(keyOf(user)))),
    notInProfile: pageOf(unclaimed.map(({ uri }) => uri)),
  };
}
