import { storedProfile } from '../../documents/stored-profile.js';
import type { ProfileFacts } from '../../documents/tasks/startup-tasks.js';
import { INVALID } from '../../mc/profile/check/findings/catalogue.js';
import { documentPath } from '../../xcap/address.js';
import { Refusal } from '../../xcap/refusal.js';
import { note, type Remark } from './report.js';
import { SERVER, stumble, type Answer, type Walk } from './walk.js';

/** A profile, and what would trouble a client in it. `name` begins each sentence. */
export async function examined(
  walk: Walk,
  { source }: Answer,
  name = 'It',
): Promise<{ profile: ProfileFacts; remarks: Remark[] }> {
  const stored = await storedProfile(walk.context, SERVER, source);
  const { verdict, body } = stored;
  const profile = await walk.context.work('profileFacts', stored, body.length);
  if (!profile) throw new Refusal('not-found', `${documentPath(source)} is no user profile.`);
  const error = verdict.errorCount ? verdict.findings.find(({ id }) => id === INVALID) : undefined;
  const cure = 'Mend it; `mc-xdms validate` lists the errors.';
  const invalid = error ? [note(`${name} is not valid, so a strict client refuses it: ${error.message}`, cure)] : [];
  return { profile, remarks: [...invalid, ...stumblesIn(walk, profile, name)] };
}

function stumblesIn(walk: Walk, profile: ProfileFacts, name: string): Remark[] {
  const { service } = profile;
  if (service === 'mcdata' && profile.hasUserIdInEntry) {
    const cause = `${name} has its user ID inside an <entry>.`;
    return [stumble(walk, 'openmcx', { cause, cure: 'Put <uri-entry> directly in <MCDataUserID>.' })];
  }
  if (service !== 'mcptt') return [];
  if (profile.index === undefined)
    return [stumble(walk, 'mcop', { cause: `${name} is of the Rel-13 draft.`, cure: 'Store it in a later edition.' })];

  const remarks: Remark[] = [];
  if (!profile.hasOrganisation) {
    const cause = `${name} has no <MissionCriticalOrganization>.`;
    remarks.push(stumble(walk, 'mcop', { cause, cure: 'Add one to <Common>.' }, true));
  }
  if (profile.rulesets > 1)
    remarks.push(stumble(walk, 'mcop', { cause: `${name} has more than one ruleset.`, cure: 'Merge them.' }, true));
  return remarks;
}
