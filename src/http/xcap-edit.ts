import { isAscii } from 'node:buffer';
import type { ServerResponse } from 'node:http';
import { tooLarge } from '../documents/draft.js';
import { authorizeWrite } from '../documents/plan.js';
import { write } from '../documents/write.js';
import { isAddress } from '../xcap/address.js';
import { Conflict } from '../xcap/conflict.js';
import { quote, Refusal } from '../xcap/refusal.js';
import { NODE_TYPES } from '../xcap/select.js';
import { parseNodeSelector } from '../xcap/selector.js';
import type { XcapUri } from '../xcap/uri.js';
import { namesUtf8 } from '../xml/encoding.js';
import { isAttValue } from '../xml/escape.js';
import { readBody, requireMediaType } from './body.js';
import type { HttpContext, Incoming } from './context.js';
import { preconditionOf } from './xcap-read.js';

/** RFC 4825 §8.2 and §8.4. It answers, or throws before it has sent anything. */
export async function serveEdit(
  context: HttpContext,
  uri: XcapUri,
  request: Incoming,
  response: ServerResponse,
): Promise<void> {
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
      ? await contentOf(context, kind ? NODE_TYPES[kind] : usage.mediaType, request, response)
      : undefined;
  const [outcome] = await write(documents, request.caller, [{ address, selector, body, precondition }]);
  const headers = outcome?.etag ? ['etag', `"${outcome.etag}"`, 'xdms-findings', String(outcome.findingCount)] : [];
  response.writeHead(outcome?.effect === 'created' ? 201 : 200, [...headers, 'content-length', '0']).end();
}

async function contentOf(
  { settings, documents }: HttpContext,
  mediaType: string,
  request: Incoming,
  response: ServerResponse,
): Promise<Buffer> {
  const { limits } = documents;
  const isStrictOnType = !settings.compat.includes('any-content-type');
  if (isStrictOnType) requireMediaType(request, mediaType);
  // RFC 9110 §14.5: stored as a whole, a part would destroy the document.
  if (request.headers['content-range'])
    throw new Refusal('malformed', 'A PUT cannot have a Content-Range. Send the whole body.');
  const body = await readBody(
    request,
    { raw: response },
    { bytes: limits.documentBytes, refusal: () => tooLarge(limits) },
  );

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
