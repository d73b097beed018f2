import type { Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { quote, Refusal } from '../xcap/refusal.js';
import type { Incoming, Outgoing } from './context.js';

/** A request's media type in lower case, without parameters. */
export function mediaTypeOf({ headers }: Incoming): string {
  return (headers['content-type'] ?? '').split(';', 1)[0]?.trim().toLowerCase() ?? '';
}

export function requireMediaType(request: Incoming, expected: string): void {
  const given = mediaTypeOf(request);
  if (given === expected.toLowerCase()) return;
  throw new Refusal('unsupported-type', `The Content-Type is ${given ? quote(given) : 'missing'}. Send ${expected}.`);
}

export interface BodyLimit {
  readonly bytes: number;
  readonly refusal: () => Refusal;
}

/**
 * Hands `take` the body as it arrives. A route calls this only once it has authorized the request, so a client that
 * waits for `100 Continue` never sends a body in vain.
 */
export function streamBody(
  request: Incoming,
  reply: Outgoing,
  limit: BodyLimit,
  take: (chunk: Buffer) => void,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const { raw, headers } = request;
    if (Number(headers['content-length']) > limit.bytes) throw limit.refusal();
    const body = decoded(request);
    let size = 0;
    const fail = (error: Error): void => {
      // The rest is read and dropped, because a client that is still sending would miss the answer on a closed socket.
      body.off('data', onData);
      raw.unpipe().resume();
      if (body !== raw) body.destroy();
      reject(error);
    };
    const onData = (chunk: Buffer): void => {
      try {
        if ((size += chunk.length) > limit.bytes) throw limit.refusal();
        take(chunk);
      } catch (error) {
        fail(error as Error);
      }
    };
    const onError = (error: Error): void =>
      fail(new Refusal('malformed', `The body cannot be read (${error.message}).`));
    if (raw.destroyed) throw new Refusal('malformed', 'The connection closed before the body was read.');
    if (body !== raw) raw.on('error', onError);
    body.on('data', onData).on('end', resolve).on('error', onError);
    // RFC 9110 §10.1.1: an HTTP/1.0 client would take the 100 for the answer.
    if (headers.expect && raw.httpVersion !== '1.0') reply.raw.writeContinue();
  });
}

export async function readBody(request: Incoming, reply: Outgoing, limit: BodyLimit): Promise<Buffer> {
  const chunks: Buffer[] = [];
  await streamBody(request, reply, limit, (chunk) => chunks.push(chunk));
  return chunks.length === 1 && chunks[0] ? chunks[0] : Buffer.concat(chunks);
}

function decoded({ raw, headers }: Incoming): Readable {
  const coding = headers['content-encoding']?.toLowerCase() || 'identity';
  if (coding === 'identity') return raw;
  if (coding === 'gzip' || coding === 'x-gzip') return raw.pipe(createGunzip());
  throw new Refusal('unsupported-type', `The Content-Encoding ${quote(coding)} is not known. Send gzip, or none.`);
}
