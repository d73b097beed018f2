import type { FastifyReply } from 'fastify';
import type { HttpSettings, Incoming } from './context.js';

export const PLAIN_TEXT = 'text/plain; charset=utf-8';

export function sendText(reply: FastifyReply, status: number, text: string): FastifyReply {
  return reply.code(status).type(PLAIN_TEXT).header('x-content-type-options', 'nosniff').send(`${text}\n`);
}

/** For a value that is JSON text already. */
export function sendJson(reply: FastifyReply, json: string): FastifyReply {
  return reply.type('application/json; charset=utf-8').send(json);
}

/** Without its query, which may hold what a log should not. */
export function pathOf({ url }: Incoming): string {
  const queryAt = url.indexOf('?');
  return queryAt < 0 ? url : url.slice(0, queryAt);
}

/** The XCAP root as this client reaches it. */
export function xcapRootOf({ publicUrl, root }: HttpSettings, request: Incoming): string {
  if (publicUrl) return publicUrl + root;
  const { host = '' } = request.headers;
  return /^(?:[\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i.test(host) ? `${request.protocol}://${host}${root}` : root;
}
