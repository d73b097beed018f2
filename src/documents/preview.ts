import type { Caller } from '../access/caller.js';
import type { ProfileEdit } from '../mc/profile/edits/edit.js';
import type { NewProfile } from '../mc/profile/edits/new-profile.js';
import { conventionalName, profileAuid } from '../mc/services.js';
import { normalizeXui, type Address } from '../xcap/address.js';
import { Conflict } from '../xcap/conflict.js';
import { asBuffer } from '../xml/encoding.js';
import { overseen } from './access.js';
import type { Context } from './context.js';
import { tooLarge } from './draft.js';
import { EditsRefused } from './edit.js';
import { authorizeWrite } from './plan.js';
import { serviceOfProfiles } from './stored-profile.js';
import { admitted } from './verdicts.js';
import type { Judged } from './tasks/profile-tasks.js';

export interface Unsaved {
  readonly address: Address;
  readonly body: Buffer;
}

/**
 * A profile that is not stored, after `edit`, as the JSON of a `Preview`. Before and after, it may have only the errors
 * that the stored one has.
 */
export function previewEdit(context: Context, caller: Caller, given: Unsaved, edit?: ProfileEdit): Promise<string> {
  return refusingAt(given.address, async () => {
    const before = await accepted(context, caller, given);
    const { length } = given.body;
    if (!edit) return context.work('preview', { judged: before }, length);
    const { address, body } = await context.work('edit', { judged: before, edit }, length);
    const judged = await accepted(context, caller, { address, body: asBuffer(body) });
    return context.work('preview', { judged, before, isCopy: edit.kind === 'copy' }, length + body.length);
  });
}

export function previewNew(context: Context, caller: Caller, asked: NewProfile): Promise<string> {
  const { service, user, index = 1 } = asked;
  const meant = { auid: profileAuid(service), xui: normalizeXui(user), name: conventionalName(service, index) };
  return refusingAt(meant, async () => {
    const { address, body } = await context.work(
      'create',
      { asked, limits: context.limits },
      JSON.stringify(asked).length,
    );
    const judged = await accepted(context, caller, { address, body: asBuffer(body) });
    return context.work('preview', { judged }, body.length);
  });
}

async function refusingAt(address: Address, attempt: () => Promise<string>): Promise<string> {
  try {
    return await attempt();
  } catch (error) {
    throw error instanceof Conflict ? new EditsRefused([{ index: 0, address, error }]) : error;
  }
}

async function accepted(context: Context, caller: Caller, { address, body }: Unsaved): Promise<Judged> {
  const usage = authorizeWrite(context, caller, address, { dryRun: true });
  const service = serviceOfProfiles(usage);
  if (body.length > context.limits.documentBytes) throw tooLarge(context.limits);
  // The answer must tell nothing of a profile that the caller may not see.
  const members = await overseen(context, caller, await context.store.list(address));
  const isOwn = (member: { address: Address }): boolean => member.address.name === address.name;
  const stored = async (): Promise<Buffer | undefined> =>
    members.some(isOwn) ? (await context.store.read(address))?.body : undefined;
  const verdict = await admitted(usage, address, body, stored);
  return { address, service, body, verdict, only: members.every(isOwn) };
}
