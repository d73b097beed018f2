import { identified, type Caller, type Roles } from '../../access/caller.js';
import { authorizeRead } from '../../documents/access.js';
import type { Context } from '../../documents/context.js';
import { list } from '../../documents/read.js';
import { profileAuid, SERVICES } from '../../mc/services.js';
import { normalizeXui } from '../../xcap/address.js';
import { initialSteps, ueStep } from './device-steps.js';
import { groupSteps } from './group-steps.js';
import { profileStep } from './profile-step.js';
import type { Report } from './report.js';
import { serviceStep } from './service-step.js';
import type { Walk } from './walk.js';

export interface Question extends Pick<Walk, 'user' | 'device' | 'client' | 'open' | 'reach'> {
  readonly roles: Roles;
}

/** Walks a user's start-up through the read path, in each service in which they have a profile. It changes nothing. */
export async function preflight(context: Context, asker: Caller, { roles, ...question }: Question): Promise<Report> {
  const { device, client } = question;
  const user = normalizeXui(question.user);
  const walk: Walk = { ...question, context, user, caller: identified(user, roles) };

  const held = await Promise.all(
    // MCOP is a client of MCPTT alone.
    (client === 'mcop' ? (['mcptt'] as const) : SERVICES).map(async (service) => ({
      service,
      members: await list(context, walk.caller, { auid: profileAuid(service), xui: user }),
    })),
  );
  const services = held.some(({ members }) => members.length > 0)
    ? held.filter(({ members }) => members.length > 0)
    : held.slice(0, 1);
  // The report tells what is in these, so the asker must be one who could read them.
  for (const { service, members } of services) {
    const collection = { auid: profileAuid(service), xui: user };
    for (const target of [collection, ...members.map(({ address }) => address)])
      await authorizeRead(context, asker, target);
  }

  const steps = await initialSteps(walk);
  for (const { service, members } of services) {
    const { step, profile } = await profileStep(walk, service, members);
    steps.push(await ueStep(walk, service), step, await serviceStep(walk, service, profile?.organisation));
    for (const group of profile ? await groupSteps(walk, profile) : []) steps.push(group);
  }
  return {
    user,
    device: device ?? null,
    client: client ?? null,
    ok: steps.every(({ status }) => status !== 'fail'),
    steps,
  };
}
