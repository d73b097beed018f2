import { administrator } from '../../access/caller.js';
import { storedProfile } from '../../documents/stored-profile.js';
import { attributeToken, type Profile } from '../../mc/profile/model/profile.js';
import type { Remark } from './report.js';
import { stumble, type Answer, type Walk } from './walk.js';

export async function profileIn({ context }: Walk, { source }: Answer): Promise<Profile> {
  return (await storedProfile(context, administrator('preflight'), source)).profile;
}

/** What the known clients cannot read in a valid profile. `name` begins each sentence. */
export function stumblesIn(walk: Walk, profile: Profile, name: string): Remark[] {
  const { service } = profile.edition;
  if (service === 'mcdata' && profile.all('Common/MC_UserID/entry').length > 0) {
    const cause = `${name} has its user ID inside an <entry>.`;
    return [stumble(walk, 'openmcx', { cause, cure: 'Put <uri-entry> directly in <MCDataUserID>.' })];
  }
  if (service !== 'mcptt') return [];
  if (attributeToken(profile.root, 'user-profile-index') === undefined)
    return [stumble(walk, 'mcop', { cause: `${name} is of the Rel-13 draft.`, cure: 'Store it in a later edition.' })];

  const remarks: Remark[] = [];
  if (profile.all('Common/MissionCriticalOrganization').length === 0) {
    const cause = `${name} has no <MissionCriticalOrganization>.`;
    remarks.push(stumble(walk, 'mcop', { cause, cure: 'Add one to <Common>.' }, true));
  }
  if (profile.all('./cp:ruleset').length > 1)
    remarks.push(stumble(walk, 'mcop', { cause: `${name} has more than one ruleset.`, cure: 'Merge them.' }, true));
  return remarks;
}
