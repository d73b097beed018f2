import type { FastifyReply, FastifyRequest } from 'fastify';
import { usageAt } from '../documents/aliases.js';
import { isAddress } from '../xcap/address.js';
import { quote, Refusal } from '../xcap/refusal.js';
import { parseXcapUri } from '../xcap/uri.js';
import { pathOf, sendText } from './answer.js';
import type { HttpContext } from './context.js';
import { serveGmop } from './gmop.js';
import { serveEdit } from './xcap-edit.js';
import { serveRead } from './xcap-read.js';

const METHODS = 'GET, HEAD, PUT, DELETE';

/** RFC 4825 §8. */
export function serveXcap(
  context: HttpContext,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply | undefined> | FastifyReply {
  const { method, url } = request;
  const base = `${context.settings.root}/`;
  if (!url.startsWith(base)) {
    throw new Refusal(
      'not-found',
      `There is nothing at ${quote(pathOf(request))}. The XCAP root is ${base} and the console /console.`,
    );
  }
  const uri = parseXcapUri(url.slice(base.length));
  if (method === 'GET' || method === 'HEAD') return serveRead(context, uri, request, reply.raw).then(() => undefined);
  if (method === 'PUT' || method === 'DELETE') return serveEdit(context, uri, request, reply.raw).then(() => undefined);
  const { target, nodeSelector } = uri;
  const usage = usageAt(context.documents, target);
  const takesGmop = usage.policy === 'group' && isAddress(target) && nodeSelector === undefined;
  if (takesGmop && method === 'POST') return serveGmop(context, target, request, reply);
  const allowed = takesGmop ? `${METHODS}, POST` : METHODS;
  return sendText(reply.header('allow', allowed), 405, `XCAP has no ${method}. Use ${allowed}.`);
}
