import type { Caller } from '../access/caller.js';
import { meantProfile } from '../mc/profile/model/meant.js';
import type { Profile } from '../mc/profile/model/profile.js';
import type { Usage } from '../mc/usage.js';
import type { Summary } from '../mc/verdict.js';
import type { Address } from '../xcap/address.js';
import { Refusal } from '../xcap/refusal.js';
import type { XmlElement } from '../xml/tree.js';
import { authorizeOversight } from './access.js';
import type { Context } from './context.js';
import { noSuchDocument } from './read.js';
import { storedVerdict, type Standing } from './verdicts.js';

export interface StoredProfile {
  readonly profile: Profile;
  readonly etag: string;
  /** By today's rules. */
  readonly verdict: Standing;
  /** The user has no other profile of this service. */
  readonly only: boolean;
}

/** A stored user profile, valid or not. It is judged anew: the release that stored it may have mistaken its edition. */
export async function storedProfile(context: Context, caller: Caller, address: Address): Promise<StoredProfile> {
  const usage = await authorizeOversight(context, caller, address);
  if (usage.policy !== 'user-profile') throw noProfile(usage);
  const [document, members] = await Promise.all([context.store.read(address), context.store.list(address)]);
  if (!document) throw noSuchDocument(address);
  const { summary = {} } = members.find((member) => member.address.name === address.name) ?? {};
  const verdict = await storedVerdict(usage, address, document.body, summary);
  const profile = profileOf(context.trees(document), usage, verdict.summary);
  return {
    profile,
    etag: document.etag,
    verdict,
    only: members.every((member) => member.address.name === address.name),
  };
}

/** A document of `usage` as the edition that it means to be; its summary decides where that is open. */
export function profileOf(root: XmlElement, usage: Usage, { edition }: Summary): Profile {
  const profile = usage.policy === 'user-profile' && usage.service && meantProfile(root, usage.service, edition);
  if (!profile) throw noProfile(usage);
  return profile;
}

function noProfile({ auid }: Usage): Refusal {
  return new Refusal('not-found', `The documents of ${auid} are not user profiles.`);
}
