import type { FastifyInstance } from 'fastify';
import { requireAdministrator } from '../access/policy.js';
import { changesEverStored, requireStore } from '../documents/health.js';
import { messageOf, StoreUnavailable } from '../runtime/errors.js';
import { pathOf, sendText } from './answer.js';
import type { HttpContext } from './context.js';
import type { OnFinished } from './finished.js';
import { createMetrics, type Reading } from './metrics.js';
import { outageReadings } from './outage.js';

/** Adds the health routes and the metrics; gives the function that logs and counts a finished request. */
export function monitor(app: FastifyInstance, context: HttpContext, readings: readonly Reading[]): OnFinished {
  const { documents, closing, log } = context;
  const { outage } = documents;
  const changes: Reading = {
    name: 'xdms_feed_sequence',
    help: 'The number of changes ever stored; NaN while the store is out of reach',
    read: () => changesEverStored(documents),
  };
  const metrics = createMetrics([changes, ...(outage ? outageReadings(outage) : []), ...readings]);

  app.get('/healthz', { config: { area: 'health' } }, (_, reply) => sendText(reply, 200, 'alive'));
  app.get('/readyz', { config: { area: 'health' } }, async (request, reply) => {
    if (closing.aborted) return sendText(reply, 503, 'The server is shutting down.');
    try {
      await requireStore(documents);
    } catch (error) {
      // A balancer that dropped every node in an outage would keep radios from the copies.
      const age = 'current' in (request.query as object) ? undefined : outage?.usableAge();
      if (age !== undefined)
        return sendText(reply.header('age', age), 200, 'The store is out of reach; reads come from the outage copy.');
      // This route needs no credentials, so the store's own words stay in the log.
      log.warn({ cause: messageOf(error) }, 'not ready');
      throw new StoreUnavailable('The store is out of reach.');
    }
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
