import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Caller } from '../../access/caller.js';
import type { RigIssuer } from '../../access/rig-issuer.js';
import { SERVICES } from '../../mc/services.js';
import { pathOf, sendText } from '../answer.js';
import { json, NO_QUERY, operation, readJson, type Operation } from '../api/operation.js';
import type { HttpContext } from '../context.js';
import { fault, takeFault, type Fault } from './faults.js';

export interface Rig {
  readonly issuer: RigIssuer;
  /** Makes the documents those of the seed. */
  resetDocuments(caller: Caller): Promise<void>;
}

const KEPT_REQUESTS = 10_000;

const received = z.object({
  time: z.iso.datetime(),
  method: z.string(),
  url: z.string(),
  headers: z.record(z.string(), z.unknown()).describe('Of a credential, only its scheme'),
  caller: z.string(),
  status: z.int().nullable().describe('null while under way, and for a dropped connection'),
});
const tokenRequest = z.strictObject({
  id: z.string().min(1),
  services: z.array(z.enum(SERVICES)).default([...SERVICES]),
  seconds: z.int32().default(3600).describe('Below -30 for a token that has expired'),
});
const done = json(z.object({}));

/** Records XCAP requests and meets them with scripted faults; gives the routes that steer this. */
export function serveRig(app: FastifyInstance, context: HttpContext, rig: Rig): Operation[] {
  const requests: z.infer<typeof received>[] = [];
  const faults: Fault[] = [];

  app.addHook('onRequest', async (request, reply) => {
    if (request.area !== 'xcap') return;
    const record = recordOf(request);
    if (requests.push(record) > KEPT_REQUESTS) requests.shift();
    reply.raw.once('finish', () => Object.assign(record, { status: reply.statusCode, caller: request.caller.name }));

    const { delayMs, drop, status, body } = takeFault(faults, request.method, pathOf(request)) ?? {};
    if (delayMs) await sleep(delayMs, undefined, { signal: context.closing }).catch(() => undefined);
    if (drop) reply.hijack().raw.destroy();
    else if (status) await sendText(reply, status, body ?? 'This fault was scripted by the rig.');
  });

  const listing = (path: string, items: unknown[], item: z.ZodType, what: string): Operation[] => [
    {
      method: 'GET',
      path,
      summary: `Lists ${what}`,
      access: 'administrator',
      query: NO_QUERY,
      gives: json(z.array(item)),
      handle: () => items,
    },
    {
      method: 'DELETE',
      path,
      summary: `Forgets ${what}`,
      access: 'administrator',
      query: NO_QUERY,
      gives: done,
      handle() {
        items.length = 0;
        return {};
      },
    },
  ];

  return [
    ...listing('/rig/requests', requests, received, 'the XCAP requests received, oldest first'),
    ...listing('/rig/faults', faults, fault, 'the faults still to come'),
    operation({
      method: 'POST',
      path: '/rig/faults',
      summary: 'Scripts a fault for the next XCAP requests that match',
      access: 'administrator',
      query: NO_QUERY,
      takes: json(fault),
      gives: done,
      async handle(call) {
        faults.push(await readJson(call, fault));
        return {};
      },
    }),
    operation({
      method: 'POST',
      path: '/rig/reset',
      summary: 'Puts the documents back to the seed, and forgets requests and faults',
      access: 'administrator',
      query: NO_QUERY,
      gives: done,
      async handle({ caller }) {
        await rig.resetDocuments(caller);
        requests.length = faults.length = 0;
        return {};
      },
    }),
    operation({
      method: 'POST',
      path: '/rig/tokens',
      summary: 'Mints an access token that this process accepts',
      access: 'administrator',
      query: NO_QUERY,
      takes: json(tokenRequest),
      gives: json(z.object({ token: z.string() })),
      handle: async (call) => ({ token: await rig.issuer.mint(await readJson(call, tokenRequest)) }),
    }),
  ];
}

function recordOf({ method, url, headers, caller }: FastifyRequest): z.infer<typeof received> {
  const authorization = headers.authorization?.replace(/^(bearer|digest|basic)?.*/i, '$1');
  return {
    time: new Date().toISOString(),
    method,
    url,
    headers: { ...headers, authorization },
    caller: caller.name,
    status: null,
  };
}
