import type { FastifyInstance } from 'fastify';
import { requireAdministrator } from '../access/policy.js';
import { StoreUnavailable } from '../runtime/errors.js';
import { pathOf, sendText } from './answer.js';
import type { HttpContext } from './context.js';
import type { OnFinished } from './finished.js';
import { createMetrics, type Reading } from './metrics.js';

/** Adds the health routes and the metrics; gives the function that logs and counts a finished request. */
export function monitor(app: FastifyInstance, context: HttpContext, readings: readonly Reading[]): OnFinished {
  const { documents, closing, log } = context;
  const changes: Reading = {
    name: 'xdms_feed_sequence',
    help: 'The number of changes ever stored; NaN while the store is out of reach',
    read: () => documents.store.lastSequence().catch(() => NaN),
  };
  const metrics = createMetrics([changes, ...readings]);

  app.get('/healthz', { config: { area: 'health' } }, (_, reply) => sendText(reply, 200, 'alive'));
  app.get('/readyz', { config: { area: 'health' } }, async (_, reply) => {
    if (closing.aborted) return sendText(reply, 503, 'The server is shutting down.');
    // This route needs no credentials, so the store's own words stay in the log.
    await documents.store.ping().catch((error: unknown) => {
      log.warn({ err: error }, 'not ready');
      throw new StoreUnavailable('The store is out of reach.');
    });
    return sendText(reply, 200, 'ready');
  });
  app.get('/metrics', { config: { area: 'metrics' } }, async (request, reply) => {
    requireAdministrator(request.caller);
    return reply.type(metrics.registry.contentType).send(await metrics.registry.metrics());
  });

  return (request, { statusCode: status, elapsedTime }, answered) => {
    const { method, area, caller, peer: address } = request;
    metrics.count(area, method, status, elapsedTime / 1000);
    const ms = Math.round(elapsedTime * 100) / 100;
    const line = { method, path: pathOf(request), status, ms, caller: caller.name, address };
    log.info(answered ? line : { ...line, answered }, 'request');
  };
}
