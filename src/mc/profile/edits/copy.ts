import { normalizeXui } from '../../../xcap/address.js';
import { quote } from '../../../xcap/refusal.js';
import { attributeOf, collapse, tokenOf } from '../../../xml/tree.js';
import { userOf } from '../model/entries.js';
import { attributeToken, type Profile } from '../model/profile.js';
import { setLabel } from './entries.js';
import { remove, setAttribute, setText, type Splice } from './splices.js';

export interface Copy {
  readonly user: string;
  readonly displayName: string;
  readonly profileName: string;
  /** The Rel-13 draft has none. */
  readonly index: number;
}

/** An empty name is left out. A copy is never pre-selected, because the user may have such a profile already. */
export function copyProfile(profile: Profile, { user, displayName, profileName, index }: Copy): Splice[] {
  const { root } = profile;
  const id = userOf(profile)?.element;
  const numbered = attributeOf(root, 'user-profile-index');
  return [
    ...makeOutTo(profile, user),
    ...(numbered ? [setAttribute(numbered, String(index))] : []),
    ...(id ? setLabel(profile, id, 'display-name', 'uri-entry', displayName) : []),
    ...setLabel(profile, root, 'ProfileName', 'Status', profileName),
    ...profile.all('./Pre-selected-indication').map(remove),
  ];
}

/** What a copy for another user still has of the colleague's own. */
export function leftOverIn(copy: Profile, original: Profile): string[] {
  if (userOf(copy)?.uri === userOf(original)?.uri) return [];
  const aliases = copy.all('UserAlias/alias-entry').map((alias) => quote(tokenOf(alias)));
  const offNetwork = copy.value('OffNetwork/User-Info-ID') ?? copy.value('OnNetwork/UserInfoID');
  return [
    ...(aliases.length > 0 ? [`The copy has the colleague's alias ${aliases.join(', ')}.`] : []),
    ...(offNetwork ? [`The copy has the colleague's off-network ID ${quote(offNetwork)}; give it its own.`] : []),
  ];
}

// Rules that name the old user have to name the new one, or the copy would grant something else.
function makeOutTo(profile: Profile, user: string): Splice[] {
  const { root } = profile;
  const xui = normalizeXui(attributeToken(root, 'XUI-URI') ?? '');
  if (xui === normalizeXui(user)) return [];
  const id = userOf(profile);
  const former = normalizeXui(id?.uri || xui);
  const inRules = [...profile.all('cp:one'), ...profile.all('cp:except')]
    .flatMap((element) => attributeOf(element, 'id') ?? [])
    .filter(({ value }) => normalizeXui(collapse(value)) === former);
  return [
    ...[attributeOf(root, 'XUI-URI'), ...inRules].flatMap((named) => (named ? setAttribute(named, user) : [])),
    ...(id ? profile.below(id.element, 'uri-entry') : []).map((element) => setText(element, user)),
  ];
}
