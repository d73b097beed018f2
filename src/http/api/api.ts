import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { requireAccess } from '../../access/policy.js';
import { EditsRefused } from '../../documents/edit.js';
import { quote, Refusal } from '../../xcap/refusal.js';
import { pathOf, sendText } from '../answer.js';
import type { HttpContext } from '../context.js';
import { refusedJson } from './json.js';
import { sendLongJson } from './long-json.js';
import { describeApi } from './openapi.js';
import { json, NO_QUERY, operation, parseOrRefuse, type Operation } from './operation.js';
import { OPERATIONS } from './operations.js';
import { API_ROOT } from './shapes.js';

/** The operator API, for administrators and operators. */
export function serveApi(app: FastifyInstance, context: HttpContext, further: readonly Operation[]): void {
  const operations: readonly Operation[] = [
    ...OPERATIONS,
    ...further,
    operation({
      method: 'GET',
      path: '/openapi.json',
      summary: 'This description',
      access: 'read',
      query: NO_QUERY,
      gives: json(z.looseObject({})),
      handle: () => describeApi(operations, context.settings.publicUrl ?? ''),
    }),
  ];

  app.all(`${API_ROOT}/*`, { config: { area: 'api' } }, async (request, reply) => {
    const { caller, method } = request;
    requireAccess(caller, 'read');
    const here = operations.filter(({ path }) => API_ROOT + path === pathOf(request));
    if (here.length === 0)
      throw new Refusal('not-found', `There is no ${quote(pathOf(request))}. See ${API_ROOT}/openapi.json.`);
    const chosen = here.find((candidate) => candidate.method === method);
    const allowed = here.map((candidate) => candidate.method).join(', ');
    if (!chosen) return sendText(reply.header('allow', allowed), 405, `Use ${allowed} here.`);
    requireAccess(caller, chosen.access);

    // Read by hand, because a form's "+" for a space would spoil tel:+1555… in a document's path.
    const parameters = new URLSearchParams(
      request.url.slice(pathOf(request).length).replace(/[?&]document=[^&]*/g, (field) => field.replaceAll('+', '%2B')),
    );
    const query = parseOrRefuse(chosen.query, Object.fromEntries(parameters), 'The query');
    reply.header('cache-control', 'no-store').header('x-content-type-options', 'nosniff');
    try {
      return await chosen.handle({ context, documents: context.documents, caller, query, request, reply });
    } catch (error) {
      if (!(error instanceof EditsRefused)) throw error;
      return sendLongJson(reply, 409, refusedJson(error.failures));
    }
  });
}
