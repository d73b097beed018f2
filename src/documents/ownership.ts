// Whose users are whose, for operators of organisations.
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { SERVICES, profileAuid } from '../mc/services.js';
import type { Usage } from '../mc/usage.js';
import type { Store } from '../store/store.js';
import { isAddress, type Collection } from '../xcap/address.js';
import { tokenOf, type XmlElement } from '../xml/tree.js';

export const PROFILE_AUIDS = SERVICES.map(profileAuid);

const USERS_AT_ONCE = 200;

/** One of a user's profiles. A deleted one counts as it last was. */
export interface Claim {
  readonly auid: string;
  readonly xui: string;
  readonly name: string;
  readonly deleted: boolean;
  /** Empty if it names none. */
  readonly organisation: string;
}

/** The usages in which an operator of organisations sees the documents of their users. */
export function isOverseen({ policy }: Usage): boolean {
  return policy === 'user-profile' || policy === 'ue-config' || policy === 'directory';
}

/** The profiles of these users in every service, by XUI. */
export async function claimsOf({ sql }: Store, xuis: Iterable<string>): Promise<Map<string, Claim[]>> {
  const claims = new Map([...xuis].map((xui): [string, Claim[]] => [xui, []]));
  const users = [...claims.keys()];
  for (let start = 0; start < users.length; start += USERS_AT_ONCE) {
    if (start > 0) await yieldToOthers();
    const rows = await sql.query<Omit<Claim, 'deleted' | 'organisation'> & Record<'etag' | 'named', string | null>>(
      `SELECT xui, auid, name, etag, ${sql.dialect.field('summary', 'organisation')} AS named FROM documents
       WHERE xui IN (SELECT value ->> 0 FROM ${sql.dialect.rows}) AND auid IN (?, ?, ?)`,
      [JSON.stringify(users.slice(start, start + USERS_AT_ONCE).map((xui) => [xui])), ...PROFILE_AUIDS],
    );
    for (const { auid, xui, name, etag, named } of rows) {
      claims.get(xui)?.push({ auid, xui, name, deleted: etag === null, organisation: named ?? '' });
    }
  }
  return claims;
}

/** A user is theirs if the profiles name one of these organisations and no other; deleted ones, if no others name any. */
export function ownsUser(organisations: readonly string[], claims: readonly Claim[]): boolean {
  const naming = claims.filter(({ organisation }) => organisation);
  const living = naming.filter(({ deleted }) => !deleted);
  const deciding = living.length > 0 ? living : naming;
  return deciding.length > 0 && deciding.every(({ organisation }) => organisations.includes(organisation));
}

/** A profile belongs to the organisation that it names. Any other document, and an absent one, goes with its user. */
export function owns(organisations: readonly string[], claims: readonly Claim[], target: Collection): boolean {
  const here = claims.filter(({ auid, xui }) => auid === target.auid && xui === target.xui);
  if (!isAddress(target)) {
    return ownsUser(organisations, claims) || here.some(({ organisation }) => organisations.includes(organisation));
  }
  const named = here.find(({ name }) => name === target.name)?.organisation;
  return named ? organisations.includes(named) : ownsUser(organisations, claims);
}

/** For a text without a summary: an earlier revision, or one that was refused. */
export function namesAnother(organisations: readonly string[], root: XmlElement): boolean {
  const [named] = root.children
    .filter(({ local }) => local.toLowerCase() === 'common')
    .flatMap(({ children }) => children.filter(({ local }) => local === 'MissionCriticalOrganization'))
    .map(tokenOf);
  return !!named && !organisations.includes(named);
}
