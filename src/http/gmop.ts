import type { FastifyReply, FastifyRequest } from 'fastify';
import { authorizeGroupRequest, readWithoutMembers } from '../documents/read.js';
import { GMOP_TYPE, requireMemberlessRead } from '../mc/group/gmop.js';
import type { Address } from '../xcap/address.js';
import { Refusal } from '../xcap/refusal.js';
import { readBody, requireMediaType } from './body.js';
import type { HttpContext } from './context.js';
import { readEvenInOutage } from './outage.js';

// Room for a regrouping, which holds a group document, so that its sender learns the real reason for the refusal.
const GMOP_BYTES = 256 << 10;

/** TS 24.481: the POST by which a client reads a group without its members. */
export async function serveGmop(
  { documents, settings }: HttpContext,
  address: Address,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  authorizeGroupRequest(documents, request.caller, address);
  if (!settings.compat.includes('any-content-type')) requireMediaType(request, GMOP_TYPE);
  const refusal = (): Refusal => new Refusal('too-large', `A GMOP request has at most ${GMOP_BYTES} bytes.`);
  requireMemberlessRead(await readBody(request, reply, { bytes: GMOP_BYTES, refusal }), documents.limits);
  const { etag, body, mediaType } = await readEvenInOutage(documents, reply, (source) =>
    readWithoutMembers(source, request.caller, address),
  );
  return reply
    .header('content-type', mediaType)
    .header('etag', `"${etag}"`)
    .header('content-security-policy', 'sandbox')
    .send(body);
}
