import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Gauge, Histogram, Registry } from 'prom-client';
import { requireAdministrator } from '../access/policy.js';
import { StoreUnavailable } from '../store/store.js';
import { pathOf, sendText } from './answer.js';
import type { HttpContext } from './context.js';

/** A figure that is read whenever the metrics are. */
export interface Reading {
  readonly name: string;
  readonly help: string;
  readonly read: () => number | Promise<number>;
}

export type Observe = (request: FastifyRequest, reply: FastifyReply) => void;

// prom-client's default metrics would leave observers running after a server has closed.
const PROCESS: readonly Reading[] = [
  { name: 'process_resident_memory_bytes', help: 'Resident memory', read: () => process.memoryUsage.rss() },
  { name: 'process_start_time_seconds', help: 'When the process began', read: () => performance.timeOrigin / 1000 },
];

/** Adds the health routes and the metrics; gives the function that logs and counts a finished request. */
export function monitor(app: FastifyInstance, context: HttpContext, readings: readonly Reading[]): Observe {
  const { documents, closing, log } = context;
  const registry = new Registry();
  const durations = new Histogram({
    name: 'xdms_http_request_duration_seconds',
    help: 'Time from the start of a request to the end of its answer',
    labelNames: ['area', 'method', 'status'],
    buckets: [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10],
    registers: [registry],
  });
  const changes: Reading = {
    name: 'xdms_feed_sequence',
    help: 'The number of changes ever stored; NaN while the store is out of reach',
    read: () => documents.store.lastSequence().catch(() => NaN),
  };
  for (const { name, help, read } of [...PROCESS, changes, ...readings]) {
    const gauge: Gauge = new Gauge({ name, help, registers: [registry], collect: async () => gauge.set(await read()) });
  }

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
    return reply.type(registry.contentType).send(await registry.metrics());
  });

  return (request, { statusCode: status, elapsedTime }) => {
    const { method, area, caller, socket } = request;
    durations.observe({ area, method, status }, elapsedTime / 1000);
    const ms = Math.round(elapsedTime * 100) / 100;
    log.info(
      { method, path: pathOf(request), status, ms, caller: caller.name, address: socket.remoteAddress },
      'request',
    );
  };
}
