import { isAscii } from 'node:buffer';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { usageAt } from '../documents/aliases.js';
import { tooLarge } from '../documents/draft.js';
import { authorizeWrite, write } from '../documents/write.js';
import { isAddress } from '../xcap/address.js';
import { Conflict } from '../xcap/conflict.js';
import { quote, Refusal } from '../xcap/refusal.js';
import { NODE_TYPES } from '../xcap/select.js';
import { parseNodeSelector } from '../xcap/selector.js';
import { parseXcapUri, type XcapUri } from '../xcap/uri.js';
import { namesUtf8 } from '../xml/encoding.js';
import { isAttValue } from '../xml/escape.js';
import { pathOf, sendText } from './answer.js';
import { readBody, requireMediaType } from './body.js';
import type { HttpContext } from './context.js';
import { serveGmop } from './gmop.js';
import { preconditionOf, serveRead } from './xcap-read.js';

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
  if (method === 'PUT' || method === 'DELETE') return edit(context, uri, request, reply);
  const { target, nodeSelector } = uri;
  const usage = usageAt(context.documents, target);
  const takesGmop = usage.policy === 'group' && isAddress(target) && nodeSelector === undefined;
  if (takesGmop && method === 'POST') return serveGmop(context, target, request, reply);
  const allowed = takesGmop ? `${METHODS}, POST` : METHODS;
  return sendText(reply.header('allow', allowed), 405, `XCAP has no ${method}. Use ${allowed}.`);
}

async function edit(
  context: HttpContext,
  uri: XcapUri,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<undefined> {
  const { documents } = context;
  const { target: address, nodeSelector, query } = uri;
  if (!isAddress(address)) {
    documents.usages.of(address);
    throw new Refusal('read-only', "A collection can only be read. Add a document's name after the slash.");
  }
  const usage = authorizeWrite(documents, request.caller, address);
  const selector = nodeSelector === undefined ? undefined : parseNodeSelector(nodeSelector, query, usage.namespace);
  const kind = selector?.terminal.kind;
  if (kind === 'namespaces')
    throw new Refusal('read-only', 'Namespace bindings can only be read. Replace their element instead.');

  const precondition = preconditionOf(request);
  const body =
    request.method === 'PUT'
      ? await contentOf(context, kind ? NODE_TYPES[kind] : usage.mediaType, request, reply)
      : undefined;
  const [outcome] = await write(documents, request.caller, [{ address, selector, body, precondition }]);
  if (outcome?.etag) reply.header('etag', `"${outcome.etag}"`).header('xdms-findings', outcome.findingCount);
  reply.code(outcome?.effect === 'created' ? 201 : 200);
  return undefined;
}

async function contentOf(
  { settings, documents }: HttpContext,
  mediaType: string,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<Buffer> {
  const { limits } = documents;
  const isStrictOnType = !settings.compat.includes('any-content-type');
  if (isStrictOnType) requireMediaType(request, mediaType);
  // RFC 9110 §14.5: stored as a whole, a part would destroy the document.
  if (request.headers['content-range'])
    throw new Refusal('malformed', 'A PUT cannot have a Content-Range. Send the whole body.');
  const body = await readBody(request, reply, { bytes: limits.documentBytes, refusal: () => tooLarge(limits) });

  const charset = /;\s*charset="?([^";\s]+)/i.exec(request.headers['content-type'] ?? '')?.[1];
  if (isStrictOnType && charset && !namesUtf8(charset) && !isAscii(body)) {
    throw Conflict.of('not-utf-8', `the Content-Type names the charset ${quote(charset)}; send and declare UTF-8`);
  }
  return mediaType === NODE_TYPES.attribute && settings.compat.includes('bare-attribute-values') ? quoted(body) : body;
}

// Works on bytes, so that what is not UTF-8 is still refused as such.
function quoted(body: Buffer): Buffer {
  if (isAttValue(body.toString().trim())) return body;
  const value = body.toString('latin1').replace(/\r?\n$/, '');
  return Buffer.from(`"${value.replaceAll('"', '&quot;')}"`, 'latin1');
}
