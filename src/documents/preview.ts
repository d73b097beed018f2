import type { Caller } from '../access/caller.js';
import { EDITIONS } from '../mc/profile/editions/editions.js';
import { editProfile, type ProfileEdit } from '../mc/profile/edits/edit.js';
import { lostTargets } from '../mc/profile/edits/lost-targets.js';
import { profileAddress } from '../mc/profile/model/address.js';
import { Profile } from '../mc/profile/model/profile.js';
import type { Address } from '../xcap/address.js';
import { Conflict } from '../xcap/conflict.js';
import { Refusal } from '../xcap/refusal.js';
import type { Context } from './context.js';
import { tooLarge } from './draft.js';
import { EditsRefused } from './edit.js';
import { scanStored } from './trees.js';
import { authorizeWrite } from './write.js';

export interface Unsaved {
  readonly address: Address;
  readonly body: Buffer;
}

/** A profile that is not stored, after `edit`. It has to be valid both before and after. */
export async function preview(
  context: Context,
  caller: Caller,
  { address, body }: Unsaved,
  edit?: ProfileEdit,
): Promise<{ address: Address; profile: Profile; warnings: string[] }> {
  try {
    const profile = await accepted(context, caller, { address, body });
    if (!edit) return { address, profile, warnings: [] };
    const edited = Buffer.from(editProfile(profile, edit, Date.now()));
    const place = edit.kind === 'copy' ? profileAddress(edited, context.limits) : address;
    const result = await accepted(context, caller, { address: place, body: edited });
    return { address: place, profile: result, warnings: lostTargets(profile, result, Date.now()) };
  } catch (error) {
    throw error instanceof Conflict ? new EditsRefused([{ index: 0, address, error }]) : error;
  }
}

async function accepted(context: Context, caller: Caller, { address, body }: Unsaved): Promise<Profile> {
  const usage = authorizeWrite(context, caller, address);
  if (body.length > context.limits.documentBytes) throw tooLarge(context.limits);
  const verdict = usage.policy === 'user-profile' ? await usage.check?.(body, address) : undefined;
  if (verdict?.valid === false) throw new Conflict(verdict.problems, verdict.omitted);
  const edition = EDITIONS.find(({ service, name }) => service === usage.service && name === verdict?.summary.edition);
  if (!edition) throw new Refusal('not-found', `The documents of ${usage.auid} are not user profiles.`);
  return new Profile(scanStored(body), edition);
}
