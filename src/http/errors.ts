import type { FastifyReply, FastifyRequest } from 'fastify';
import { Denied, type Denial } from '../access/denied.js';
import { THROTTLE_WINDOW_SECONDS } from '../access/throttle.js';
import { EditsRefused, type EditError } from '../documents/edit.js';
import { StoreUnavailable } from '../runtime/errors.js';
import { Overloaded } from '../runtime/gate.js';
import { Conflict, CONFLICT_TYPE, conflictReport } from '../xcap/conflict.js';
import { Refusal, type RefusalKind } from '../xcap/refusal.js';
import { sendText, xcapRootOf } from './answer.js';
import type { HttpContext } from './context.js';

const REFUSALS: Readonly<Record<RefusalKind, number>> = {
  malformed: 400,
  'not-found': 404,
  'read-only': 405,
  'precondition-failed': 412,
  'too-large': 413,
  'uri-too-long': 414,
  'unsupported-type': 415,
};

const DENIALS: Readonly<Record<Denial, number>> = {
  // TS 24.482: an MC client without a token gets 403, where plain HTTP would say 401.
  'no-credentials': 403,
  'invalid-token': 401,
  'invalid-digest': 401,
  'stale-nonce': 401,
  'insufficient-scope': 403,
  forbidden: 403,
  'too-many-failures': 429,
  'identity-server-unavailable': 503,
};

// RFC 6750 §3
const BEARER_CHALLENGES: Readonly<Partial<Record<Denial, string>>> = {
  'no-credentials': 'Bearer',
  'invalid-token': 'Bearer error="invalid_token"',
  'insufficient-scope': 'Bearer error="insufficient_scope"',
};

const RETRY_SECONDS = 2;

export function statusOf(error: EditError): number {
  return error instanceof Conflict ? 409 : error instanceof Denied ? DENIALS[error.denial] : REFUSALS[error.kind];
}

/** The one place where an error becomes an answer. */
export function sendError(
  context: HttpContext,
  thrown: unknown,
  request: FastifyRequest,
  reply: FastifyReply,
): FastifyReply {
  const error = thrown instanceof EditsRefused ? thrown.failures[0]?.error : thrown;
  if (error instanceof Conflict) {
    const report = conflictReport(error, xcapRootOf(context.settings, request));
    return reply.code(409).header('content-type', CONFLICT_TYPE).send(Buffer.from(report));
  }
  if (error instanceof Denied) return sendDenial(context, error, request, reply);
  if (error instanceof Refusal) {
    if (error.kind === 'read-only') reply.header('allow', 'GET, HEAD');
    return sendText(reply, statusOf(error), error.message);
  }
  if (error instanceof Overloaded) return sendText(reply.header('retry-after', error.retrySeconds), 503, error.message);
  if (error instanceof StoreUnavailable) {
    context.log.error({ cause: error.message }, 'store unavailable');
    return sendText(reply.header('retry-after', RETRY_SECONDS), error.full ? 507 : 503, error.message);
  }
  if (error instanceof Error && 'statusCode' in error && Number(error.statusCode) < 500) {
    return sendText(reply, Number(error.statusCode), error.message);
  }
  context.log.error({ err: error }, 'request failed');
  return sendText(reply, 500, 'The server has failed; its log has the cause.');
}

function sendDenial(context: HttpContext, error: Denied, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const { denial } = error;
  const asksForDigest = denial === 'no-credentials' || denial === 'invalid-digest' || denial === 'stale-nonce';
  const digest = asksForDigest ? context.authenticator.digestChallenges(denial === 'stale-nonce') : [];
  const challenges = digest.concat(BEARER_CHALLENGES[denial] ?? []);
  if (challenges.length > 0) reply.header('www-authenticate', challenges);
  if (denial === 'too-many-failures') reply.header('retry-after', THROTTLE_WINDOW_SECONDS);
  if (denial === 'identity-server-unavailable') reply.header('retry-after', RETRY_SECONDS);
  const isPlainHttp = digest.length > 0 || request.area !== 'xcap';
  return sendText(reply, denial === 'no-credentials' && isPlainHttp ? 401 : statusOf(error), error.message);
}
