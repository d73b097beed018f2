import { quote } from '../../../xcap/refusal.js';
import type { XmlElement } from '../../../xml/tree.js';
import { entriesIn } from '../model/entries.js';
import type { Profile } from '../model/profile.js';
import { cannot } from './cannot.js';
import { hasId, setValue } from './entries.js';
import { markup, type Markup } from './markup.js';
import { insertAfter, insertBefore, type Splice } from './splices.js';

/** How a user is found off-network (TS 23.303), in hexadecimal. */
export interface ProSe {
  readonly discoveryGroup: string;
  readonly userInfo: string;
}

export function proSeEntry({ discoveryGroup, userInfo }: ProSe): Markup {
  const ids = [markup('DiscoveryGroupID', discoveryGroup), markup('User-Info-ID', userInfo)];
  return markup('ProSeUserID-entry', ids, { index: '1' });
}

/** Sets the IDs that stand beside a private recipient's `entry`. */
export function setProSe(profile: Profile, entry: XmlElement, ids: ProSe): Splice[] {
  const { parent } = entry;
  if (!parent?.local.endsWith('PrivateRecipient')) throw cannot('this target has no place for ProSe IDs');
  const [user] = profile.below(parent, 'ProSeUserID-entry/User-Info-ID');
  if (!user) return [insertAfter(profile, entry, proSeEntry(ids))];
  const [group] = profile.below(parent, 'ProSeUserID-entry/DiscoveryGroupID');
  const first = user.parent?.children[0] ?? user;
  return [
    ...(group
      ? setValue(group, ids.discoveryGroup)
      : [insertBefore(profile, first, markup('DiscoveryGroupID', ids.discoveryGroup))]),
    ...setValue(user, ids.userInfo),
  ];
}

/** A sentence if a private recipient has changed, and off-network the call still reaches the former one. */
export function staleProSe(before: Profile, after: Profile): string[] {
  const recipients = (profile: Profile): { uri: string; id: string }[] =>
    profile.all('MC_PrivateRecipient').map((recipient) => ({
      uri: entriesIn(profile, [recipient])[0]?.uri ?? '',
      id: profile.value('ProSeUserID-entry/User-Info-ID', recipient) ?? '',
    }));
  const [former] = recipients(before).filter(
    ({ uri, id }) => /[^0]/.test(id) && recipients(after).some((now) => now.id === id && !hasId(now, uri)),
  );
  if (!former) return [];
  return [`Off-network, the emergency private call still reaches the ProSe user ${former.id} of ${quote(former.uri)}.`];
}
