import type { ServerResponse } from 'node:http';
import { evenInOutage } from '../documents/outage/reads.js';
import { read } from '../documents/read.js';
import { alreadyHas, parseTags, requireMatch, type Precondition } from '../xcap/precondition.js';
import type { XcapUri } from '../xcap/uri.js';
import { xcapRootOf } from './answer.js';
import type { HttpContext, Incoming } from './context.js';
import { gzipped, wantsGzip } from './gzip.js';

export function preconditionOf({ headers }: Incoming): Precondition {
  return { ifMatch: parseTags(headers['if-match']), ifNoneMatch: parseTags(headers['if-none-match']) };
}

/** RFC 4825 §8.3. It answers, or throws before it has sent anything. */
export async function serveRead(
  context: HttpContext,
  uri: XcapUri,
  request: Incoming,
  response: ServerResponse,
): Promise<void> {
  const xcapRoot = (): string => xcapRootOf(context.settings, request);
  const { etag, body, mediaType, source } = await evenInOutage(
    context.documents,
    (documents) => read(documents, request.caller, uri, xcapRoot),
    // RFC 9111 §5.1; a refusal has it too.
    (age) => response.setHeader('age', age),
  );
  const precondition = preconditionOf(request);
  requireMatch(precondition, etag);
  // RFC 4825 §8.5 gives a document one tag, so the gzipped form has no other.
  const headers = ['etag', `"${etag}"`, 'cache-control', 'no-cache', 'vary', 'Accept-Encoding'];
  let content: Buffer | undefined;
  if (!alreadyHas(precondition, etag)) {
    content = wantsGzip(request.headers['accept-encoding'], body) ? await gzipped(body) : body;
    if (content !== body) headers.push('content-encoding', 'gzip');
    headers.push('content-type', mediaType, 'content-length', String(content.length));
    // A browser must not run a script that a document holds, with the console's origin.
    headers.push('content-security-policy', 'sandbox');
  }
  const isHeard = !request.socket.destroyed;
  response.writeHead(content ? 200 : 304, headers).end(content);
  if (source && isHeard && request.method === 'GET') context.documents.delivery.fetched(request.caller, source, etag);
}
