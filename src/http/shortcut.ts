// Nearly every request is a GET or a PUT of XCAP, of which Fastify's routing, hooks and reply would cost a fifth.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { ANONYMOUS, type Caller } from '../access/caller.js';
import { parseXcapUri } from '../xcap/uri.js';
import { admit } from './admission.js';
import type { HttpContext, Incoming } from './context.js';
import type { OnFinished } from './finished.js';
import { serveEdit } from './xcap-edit.js';
import { serveRead } from './xcap-read.js';

export type Handler = (request: IncomingMessage, response: ServerResponse) => unknown;

/** The requests that failed on the shortcut, for Fastify to answer. They are not tried again, since a sign-in counts once. */
export type Failures = WeakMap<
  IncomingMessage,
  { readonly caller: Caller; readonly error: unknown; readonly start: number }
>;

export function withShortcut(
  context: HttpContext,
  fastify: Handler,
  failures: Failures,
  onFinished: OnFinished,
): Handler {
  const base = `${context.settings.root}/`;
  // No other route begins so, even if the XCAP root is `/`.
  const prefix = `${base}org.`;

  const serve = async (request: Incoming, response: ServerResponse): Promise<void> => {
    const start = performance.now();
    try {
      await admit(context, request);
      const uri = parseXcapUri(request.url.slice(base.length));
      await (request.method === 'GET' ? serveRead : serveEdit)(context, uri, request, response);
    } catch (error) {
      failures.set(request.raw, { caller: request.caller, error, start });
      fastify(request.raw, response);
      return;
    }
    onFinished(
      request,
      { statusCode: response.statusCode, elapsedTime: performance.now() - start },
      !request.socket.destroyed,
    );
  };

  return (raw, response) => {
    const { method, url = '', headers, socket } = raw;
    // While the server shuts down, Fastify has each connection closed.
    if ((method !== 'GET' && method !== 'PUT') || !url.startsWith(prefix) || context.closing.aborted)
      return fastify(raw, response);
    const protocol = 'encrypted' in socket ? 'https' : 'http';
    return serve(
      { raw, method, url, headers, socket, protocol, area: 'xcap', caller: ANONYMOUS, peer: socket.remoteAddress },
      response,
    );
  };
}
