import type { Caller } from '../access/caller.js';
import type { Service } from '../mc/services.js';
import type { Usage } from '../mc/usage.js';
import type { Address } from '../xcap/address.js';
import { Refusal } from '../xcap/refusal.js';
import { authorizeOversight } from './access.js';
import type { Context } from './context.js';
import { noSuchDocument } from './read.js';
import { storedVerdict, type Standing } from './verdicts.js';
import type { Judged } from './tasks/profile-tasks.js';

export interface StoredProfile extends Judged {
  readonly etag: string;
  readonly body: Buffer;
  readonly verdict: Standing;
}

/** A stored user profile, valid or not. It is judged anew: the release that stored it may have mistaken its edition. */
export async function storedProfile(context: Context, caller: Caller, address: Address): Promise<StoredProfile> {
  const usage = await authorizeOversight(context, caller, address);
  const service = serviceOfProfiles(usage);
  const [document, members] = await Promise.all([context.store.read(address), context.store.list(address)]);
  if (!document) throw noSuchDocument(address);
  const isOwn = (member: { address: Address }): boolean => member.address.name === address.name;
  const verdict = await storedVerdict(usage, address, document.body, members.find(isOwn)?.summary ?? {});
  return { address, service, etag: document.etag, body: document.body, verdict, only: members.every(isOwn) };
}

export function serviceOfProfiles({ auid, policy, service }: Usage): Service {
  if (policy === 'user-profile' && service) return service;
  throw new Refusal('not-found', `The documents of ${auid} are not user profiles.`);
}
