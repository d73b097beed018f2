import type { InitialFacts } from '../../documents/tasks/startup-tasks.js';
import { conventionalName, profileAuid } from '../../mc/services.js';
import { documentPath, normalizeXui, type Address } from '../../xcap/address.js';
import { quote } from '../../xcap/refusal.js';
import { examined } from './profile-content.js';
import { fail, note, type Step } from './report.js';
import { lookUp } from './spellings.js';
import { isRefused, refusal, skipped, stepOf, type Walk } from './walk.js';

const heading = { step: 'default-profile', service: 'mcptt', title: 'Default profile' } as const;

/** The profile that a radio uses until someone signs in, and so fetches without a token. */
export async function defaultProfileStep(walk: Walk, initial: InitialFacts | undefined): Promise<Step> {
  if (!initial) return skipped(heading, 'The initial configuration would name it.', 'See the step before.');
  if (!initial.defaultProfile) {
    const cause = 'The initial configuration names none, so the radio has no profile before sign-in.';
    return stepOf(heading, undefined, [note(cause, 'Add <Default-user-profile> to it.')]);
  }
  const { user, index: written } = initial.defaultProfile;
  if (!user || !/^\+?\d{1,9}$/.test(written)) {
    const cause = '<Default-user-profile> lacks its User-ID, or a number as its user-profile-index.';
    return stepOf(heading, undefined, [fail(cause, 'Give both in the initial configuration.')]);
  }

  const index = Number(written);
  const at = (name: string): Address => ({ auid: profileAuid('mcptt'), xui: normalizeXui(user), name });
  const conventional = at(conventionalName('mcptt', index));
  // Only MCOP is known to fetch it, and for the index 0 it leaves the index out.
  const { answer, path, remarks } = await lookUp(
    walk,
    [
      { address: index === 0 ? at('mcptt-user-profile.xml') : conventional, clients: ['mcop'] },
      { address: conventional },
    ],
    'Store it under that name too, or add profile-aliases to compat.',
  );
  if (!answer) {
    const cause = `The initial configuration names the profile ${index} of ${quote(user)}, and it is not there.`;
    return stepOf(heading, path, [fail(cause, 'Store it there, or correct <Default-user-profile>.')]);
  }
  if (await isRefused(walk, answer.address, 'before')) {
    const paths = [...new Set([answer.address, answer.source].map(documentPath))].join(' and ');
    const cause = 'It is fetched before sign-in, and it is not public.';
    remarks.push(refusal(walk, cause, `Add ${paths} to auth.publicDocuments.`));
  }
  const { profile, remarks: onContent } = await examined(walk, answer);
  const itsIndex = profile.index;
  if (itsIndex && Number(itsIndex) !== index) {
    const cause = `The initial configuration names the index ${index}, and this profile has ${quote(itsIndex)}.`;
    remarks.push(note(cause, 'Make them agree.'));
  }
  return stepOf(heading, answer, [...remarks, ...onContent]);
}
