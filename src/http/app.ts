import { createServer, METHODS, type Server } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { TlsOptions } from 'node:tls';
import Fastify, { type FastifyInstance } from 'fastify';
import { ANONYMOUS } from '../access/caller.js';
import { admit } from './admission.js';
import { pathOf, sendText } from './answer.js';
import { serveApi } from './api/api.js';
import { answerClientError, HEADER_BYTES, refuseExpectation } from './client-errors.js';
import { serveConsole } from './console.js';
import type { HttpContext } from './context.js';
import { sendError } from './errors.js';
import { watchRequests } from './finished.js';
import type { Reading } from './metrics.js';
import { monitor } from './monitoring.js';
import { serveRig, type Rig } from './rig/rig.js';
import { withShortcut, type Failures, type Handler } from './shortcut.js';
import { serveXcap } from './xcap.js';

export interface AppOptions {
  readonly tls: TlsOptions | undefined;
  readonly rig: Rig | undefined;
  readonly readings: readonly Reading[];
}

// Longer than the minute after which load balancers drop an idle connection, so that they never reuse a closed one.
const KEEP_ALIVE_MS = 72_000;

export function createApp(context: HttpContext, { tls, rig, readings }: AppOptions): FastifyInstance {
  const failures: Failures = new WeakMap();
  const app: FastifyInstance = Fastify({
    // A rig has to see every request.
    serverFactory: (handler) =>
      createHttpServer(
        context,
        tls,
        rig ? handler : withShortcut(context, handler, failures, (...told) => onFinished(...told)),
      ),
    // RFC 9112 §3.2.2: a server accepts an absolute request target.
    rewriteUrl: ({ url = '/' }) => (url.startsWith('/') ? url : url.replace(/^https?:\/\/[^/?]*\/?/i, '/')),
    return503OnClosing: false,
    clientErrorHandler: (error, socket) => answerClientError(context, error, socket),
    frameworkErrors: (_, request, reply) => {
      context.log.info({ method: request.method, path: pathOf(request), status: 400 }, 'request');
      sendText(reply, 400, 'The URI is not percent-encoded UTF-8. Write a percent sign as %25.');
    },
  });

  // Routes read bodies themselves, as bytes and only once the caller is authorized.
  for (const method of METHODS) app.addHttpMethod(method, { hasBody: false, overrideExisting: true });

  app.decorateRequest('area').decorateRequest('caller').decorateRequest('peer');
  app.addHook('onRequest', (request, _, done) => {
    request.area = request.routeOptions.config.area ?? 'xcap';
    const failure = failures.get(request.raw);
    request.caller = failure?.caller ?? ANONYMOUS;
    // A socket that has closed no longer tells.
    request.peer = request.socket.remoteAddress;
    done(failure?.error as Error | undefined);
  });
  // The rig's hook comes first, so that it also sees the requests that are turned away.
  const rigOperations = rig ? serveRig(app, context, rig) : [];
  app.addHook('onRequest', (request) => admit(context, request));
  const onFinished = monitor(app, context, readings);
  const handled = watchRequests(app, (request, reply, answered) => {
    const start = failures.get(request.raw)?.start;
    onFinished(
      request,
      start ? { statusCode: reply.statusCode, elapsedTime: performance.now() - start } : reply,
      answered,
    );
  });
  app.setErrorHandler((error, request, reply) => {
    sendError(context, error, request, reply);
    handled(request, reply);
  });

  serveApi(app, context, rigOperations);
  serveConsole(app, context.settings.auth);
  app.all('*', { config: { area: 'xcap' } }, (request, reply) => serveXcap(context, request, reply));
  return app;
}

function createHttpServer(
  { settings: { limits } }: HttpContext,
  tls: TlsOptions | undefined,
  handler: Handler,
): Server {
  const timeout = Math.ceil(limits.requestSeconds * 1000);
  const options = {
    maxHeaderSize: limits.uriLength + HEADER_BYTES,
    requestTimeout: timeout,
    headersTimeout: timeout,
    connectionsCheckingInterval: 500,
    keepAliveTimeout: KEEP_ALIVE_MS,
    // Node would answer without a word of the cause.
    requireHostHeader: false,
  };
  // RFC 9112 §9.3.2: a pipelined request must not overtake a write. Its response gets the socket when its turn comes.
  const inTurn: Handler = (request, response) => {
    if (response.socket) handler(request, response);
    else response.once('socket', () => process.nextTick(handler, request, response));
  };
  const server = tls
    ? createTlsServer({ ...options, ...tls, handshakeTimeout: timeout }, inTurn)
    : createServer(options, inTurn);
  return server.on('checkContinue', inTurn).on('checkExpectation', refuseExpectation);
}
