import type { DocumentInfo } from '../../documents/read.js';
import type { ProfileFacts } from '../../documents/tasks/startup-tasks.js';
import { collectionFindings } from '../../mc/profile/check/findings/collection.js';
import { conventionalName, profileAuid, TITLES, type Service } from '../../mc/services.js';
import { collectionPath } from '../../xcap/address.js';
import { quote } from '../../xcap/refusal.js';
import { examined } from './profile-content.js';
import { fail, note, type Remark, type Step } from './report.js';
import { fetched, stepOf, stumble, type Answer, type Walk } from './walk.js';

/** The user's profiles of one service, and the one that the client goes on with. */
export async function profileStep(
  walk: Walk,
  service: Service,
  members: readonly DocumentInfo[],
): Promise<{ step: Step; profile?: ProfileFacts }> {
  const heading = { step: 'profile', service, title: `${TITLES[service]} profile` } as const;
  const collection = { auid: profileAuid(service), xui: walk.user };
  if (members.length === 0) {
    const cure = 'Check the spelling of the ID, which counts in an address, or provision the user.';
    return { step: stepOf(heading, collectionPath(collection), [fail(`${quote(walk.user)} has no profile.`, cure)]) };
  }

  const selected = members.length === 1 ? members[0] : members.find(({ summary }) => summary.preselected);
  const guessed = { ...collection, name: conventionalName(service, 1) };
  const first = await fetched(walk, guessed);
  const answer = walk.client === 'openmcx' ? first : selected && (await fetched(walk, selected.address));
  const remarks = [
    ...(selected ? [] : [unselected(walk, members)]),
    ...guessRemarks(walk, guessed.name, first, selected),
  ];
  const { profile, remarks: onContent = [] } = answer ? await examined(walk, answer) : {};
  remarks.push(...onContent);
  if (profile?.isDisabled)
    remarks.push(fail('The profile is disabled, so the radio gives no service.', 'Set its <Status> to true.'));

  // MCOP fetches every profile that the NOTIFY names.
  for (const { address } of service === 'mcptt' && walk.client !== 'openmcx' ? members : []) {
    const other = address.name === answer?.source.name ? undefined : await fetched(walk, address);
    if (other) remarks.push(...(await examined(walk, other, quote(address.name))).remarks);
  }
  return { step: stepOf(heading, answer ?? collectionPath(collection), remarks), profile };
}

function unselected({ client }: Walk, members: readonly DocumentInfo[]): Remark {
  const cause = `The user has ${members.length} profiles, and none is pre-selected.`;
  const [one, ...others] = members.map(({ address, summary }) => ({ name: address.name, summary }));
  // Not every edition has a pre-selection.
  if (!one || !collectionFindings(one, others).some(({ id }) => id === 'none-preselected'))
    return note(`${cause} No groups are checked.`, 'Store them in an edition that has <Pre-selected-indication>.');
  return (client === 'openmcx' ? note : fail)(cause, 'Add <Pre-selected-indication/> to one.');
}

/** openMCX lists nothing: it asks for the profile with the index 1. */
function guessRemarks(
  walk: Walk,
  name: string,
  first: Answer | undefined,
  selected: DocumentInfo | undefined,
): Remark[] {
  if (walk.client === 'mcop') return [];
  if (!first)
    return [stumble(walk, 'openmcx', { cause: `There is no ${name}.`, cure: 'Store a profile with the index 1.' })];
  if (!selected || selected.address.name === name) return [];
  const cause = `openMCX uses ${name}, and not the pre-selected ${quote(selected.address.name)}.`;
  return [note(cause, 'Give the profile that it is to use the index 1.')];
}
