import type { Caller } from '../access/caller.js';
import { leftOverIn } from '../mc/profile/edits/copy.js';
import { editProfile, type ProfileEdit } from '../mc/profile/edits/edit.js';
import { lostTargets } from '../mc/profile/edits/lost-targets.js';
import { newProfile, type NewProfile } from '../mc/profile/edits/new-profile.js';
import { staleProSe } from '../mc/profile/edits/prose.js';
import { profileAddress } from '../mc/profile/model/address.js';
import type { Profile } from '../mc/profile/model/profile.js';
import { conventionalName, profileAuid } from '../mc/services.js';
import type { Acceptance } from '../mc/verdict.js';
import { normalizeXui, type Address } from '../xcap/address.js';
import { Conflict } from '../xcap/conflict.js';
import { Refusal } from '../xcap/refusal.js';
import { overseen } from './access.js';
import type { Context } from './context.js';
import { tooLarge } from './draft.js';
import { EditsRefused } from './edit.js';
import { profileOf } from './stored-profile.js';
import { scanStored } from './trees.js';
import { admitted } from './verdicts.js';
import { authorizeWrite } from './write.js';

export interface Unsaved {
  readonly address: Address;
  readonly body: Buffer;
}

export interface Previewed {
  readonly address: Address;
  readonly profile: Profile;
  readonly verdict: Acceptance;
  /** The user has no other profile of this service. */
  readonly only: boolean;
  readonly warnings: readonly string[];
}

/** A profile that is not stored, after `edit`. Before and after, it may have only the errors that the stored one has. */
export function previewEdit(context: Context, caller: Caller, given: Unsaved, edit?: ProfileEdit): Promise<Previewed> {
  return refusingAt(given.address, async () => {
    const before = await accepted(context, caller, given);
    if (!edit) return before;
    const time = Date.now();
    const body = Buffer.from(editProfile(before.profile, edit, time));
    const isCopy = edit.kind === 'copy';
    const address = isCopy ? profileAddress(body, context.limits) : given.address;
    const after = await accepted(context, caller, { address, body });
    const warnings = isCopy
      ? leftOverIn(after.profile, before.profile)
      : [...lostTargets(before.profile, after.profile, time), ...staleProSe(before.profile, after.profile)];
    return { ...after, warnings };
  });
}

export function previewNew(context: Context, caller: Caller, asked: NewProfile): Promise<Previewed> {
  const { service, user, index = 1 } = asked;
  const meant = { auid: profileAuid(service), xui: normalizeXui(user), name: conventionalName(service, index) };
  return refusingAt(meant, () => {
    const body = Buffer.from(newProfile(asked));
    return accepted(context, caller, { address: profileAddress(body, context.limits), body });
  });
}

async function refusingAt(address: Address, attempt: () => Promise<Previewed>): Promise<Previewed> {
  try {
    return await attempt();
  } catch (error) {
    throw error instanceof Conflict ? new EditsRefused([{ index: 0, address, error }]) : error;
  }
}

async function accepted(context: Context, caller: Caller, { address, body }: Unsaved): Promise<Previewed> {
  const usage = authorizeWrite(context, caller, address, { dryRun: true });
  if (usage.policy !== 'user-profile') {
    throw new Refusal('not-found', `The documents of ${usage.auid} are not user profiles.`);
  }
  if (body.length > context.limits.documentBytes) throw tooLarge(context.limits);
  // The answer must tell nothing of a profile that the caller may not see.
  const members = await overseen(context, caller, await context.store.list(address));
  const isOwn = (member: { address: Address }): boolean => member.address.name === address.name;
  const stored = async (): Promise<Buffer | undefined> =>
    members.some(isOwn) ? (await context.store.read(address))?.body : undefined;
  const verdict = await admitted(usage, address, body, stored);
  const profile = profileOf(scanStored(body), usage, verdict.summary);
  return { address, profile, verdict, only: members.every(isOwn), warnings: [] };
}
