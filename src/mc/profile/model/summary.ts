import { joined } from '../../../runtime/joined.js';
import { tokenOf } from '../../../xml/tree.js';
import type { Summary } from '../../verdict.js';
import { emergencyGroups } from './emergency-routes.js';
import { networks, userOf } from './entries.js';
import { attributeToken, toBoolean, toInteger, type Profile } from './profile.js';

/** `findings` are the ids of all that it has. */
export function summarize(profile: Profile, findings: readonly string[] = []): Summary {
  const user = userOf(profile);
  return {
    edition: profile.edition.name,
    user: user?.uri,
    displayName: user?.name,
    aliases: profile.all('UserAlias/alias-entry').map(tokenOf),
    organisation: profile.value('Common/MissionCriticalOrganization'),
    groups: joined(networks(profile), ({ groups }) => groups.map(({ uri, name }) => ({ uri, name }))),
    profileName: profile.value('ProfileName'),
    index: toInteger(attributeToken(profile.root, 'user-profile-index')),
    enabled: toBoolean(profile.value('Status')),
    preselected: profile.all('./Pre-selected-indication').length > 0,
    emergencyGroups: [...new Set(emergencyGroups(profile).map(({ target }) => target.uri))].filter(Boolean),
    findings,
  };
}
