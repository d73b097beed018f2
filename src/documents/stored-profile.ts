import type { Caller } from '../access/caller.js';
import { EDITIONS } from '../mc/profile/editions/editions.js';
import { Profile } from '../mc/profile/model/profile.js';
import type { Address } from '../xcap/address.js';
import { Refusal } from '../xcap/refusal.js';
import type { Context } from './context.js';
import { noSuchDocument } from './read.js';

/** A stored user profile, read as the edition that accepted it. */
export async function storedProfile(
  context: Context,
  caller: Caller,
  address: Address,
): Promise<{ profile: Profile; etag: string }> {
  const usage = context.usages.of(address);
  context.policy.authorize(caller, 'read', usage, address);
  if (usage.policy !== 'user-profile')
    throw new Refusal('not-found', `The documents of ${usage.auid} are not user profiles.`);
  const [document, members] = await Promise.all([context.store.read(address), context.store.list(address)]);
  const accepted = members.find((member) => member.address.name === address.name)?.summary.edition;
  const edition = EDITIONS.find(({ service, name }) => service === usage.service && name === accepted);
  if (!document || !edition) throw noSuchDocument(address);
  return { profile: new Profile(context.trees(document), edition), etag: document.etag };
}
