import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { ProfileFacts } from '../../documents/tasks/startup-tasks.js';
import { groupAddress } from '../../mc/group/names.js';
import { TITLES, type Service } from '../../mc/services.js';
import { documentPath } from '../../xcap/address.js';
import { quote } from '../../xcap/refusal.js';
import { fail, note, type Remark, type Step } from './report.js';
import { fetched, isRefused, refusal, stepOf, type Answer, type Walk } from './walk.js';

/** One step for each group that the profile lists, or sends an emergency call or alert to. */
export async function groupSteps(walk: Walk, { service, groups, emergencyGroups }: ProfileFacts): Promise<Step[]> {
  const targets = new Set(emergencyGroups);
  const steps: Step[] = [];
  for (const id of groups) {
    // A profile can name thousands, and SQLite answers without a pause.
    await yieldToOthers();
    const heading = { step: 'group', service, title: `${TITLES[service]} group ${id}` } as const;
    const answer = await fetched(walk, groupAddress(id));
    const remarks = answer ? await membership(walk, service, answer, targets.has(id)) : [notHeld()];
    steps.push(stepOf(heading, answer ?? documentPath(groupAddress(id)), remarks));
  }
  return steps;
}

function notHeld(): Remark {
  const cause = 'This server does not hold the group; another may. openMCX stops if none does.';
  return note(cause, 'If its group server is this one, store a group document with that ID.');
}

async function membership(walk: Walk, service: Service, group: Answer, isTarget: boolean): Promise<Remark[]> {
  const { user, context } = walk;
  const question = { body: group.body, user, service, phoneDomains: context.policy.phoneDomains };
  if (await context.work('listsUser', question, group.body.length)) return [];
  const cause = `The group document does not list ${quote(user)} for ${TITLES[service]}.`;
  const cure = `Add the user to ${documentPath(group.source)}, or take the group out of the profile.`;
  if (isTarget) return [fail(`${cause} The user's emergency calls or alerts go to this group.`, cure)];
  return [(await isRefused(walk, group.address, 'after')) ? refusal(walk, cause, cure) : note(cause, cure)];
}
