import { storedProfile } from '../../documents/stored-profile.js';
import { INVALID } from '../../mc/profile/check/findings/catalogue.js';
import { meantProfile } from '../../mc/profile/model/meant.js';
import { attributeToken, type Profile } from '../../mc/profile/model/profile.js';
import { documentPath } from '../../xcap/address.js';
import { Refusal } from '../../xcap/refusal.js';
import { note, type Remark } from './report.js';
import { SERVER, stumble, type Answer, type Walk } from './walk.js';

/** A profile, and what would trouble a client in it. `name` begins each sentence. */
export async function examined(
  walk: Walk,
  { source }: Answer,
  name = 'It',
): Promise<{ profile: Profile; remarks: Remark[] }> {
  const stored = await storedProfile(walk.context, SERVER, source);
  const { verdict, service } = stored;
  const profile = meantProfile(walk.context.trees(stored), service, verdict.summary.edition);
  if (!profile) throw new Refusal('not-found', `${documentPath(source)} is no user profile.`);
  const error = verdict.errorCount ? verdict.findings.find(({ id }) => id === INVALID) : undefined;
  const cure = 'Mend it; `mc-xdms validate` lists the errors.';
  const invalid = error ? [note(`${name} is not valid, so a strict client refuses it: ${error.message}`, cure)] : [];
  return { profile, remarks: [...invalid, ...stumblesIn(walk, profile, name)] };
}

function stumblesIn(walk: Walk, profile: Profile, name: string): Remark[] {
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
