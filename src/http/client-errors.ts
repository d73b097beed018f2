import { STATUS_CODES, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { codeOf } from '../runtime/errors.js';
import { PLAIN_TEXT } from './answer.js';
import type { HttpContext, HttpSettings } from './context.js';

export const HEADER_BYTES = 16_384;

export function uriTooLong({ limits }: HttpSettings): string {
  return `A URI has at most ${limits.uriLength} characters (limits.uriLength).`;
}

/** RFC 9110 §10.1.1 */
export function refuseExpectation(_: IncomingMessage, response: ServerResponse): void {
  response.writeHead(417, { 'content-type': PLAIN_TEXT }).end('Expect can only be 100-continue. Leave it out.\n');
}

/** Answers what Node's parser could not make into a request. */
export function answerClientError({ settings, log }: HttpContext, error: Error, socket: Socket): void {
  if (!socket.writable || codeOf(error) === 'ECONNRESET') {
    socket.destroy();
    return;
  }
  const [status, text] = diagnose(settings, error);
  log.info({ status, address: socket.remoteAddress, cause: codeOf(error) }, 'request');
  const head = `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}\r\nConnection: close\r\nContent-Type: ${PLAIN_TEXT}`;
  socket.end(`${head}\r\nContent-Length: ${Buffer.byteLength(text) + 1}\r\n\r\n${text}\n`, () => socket.destroy());
}

function diagnose(settings: HttpSettings, error: Error): [status: number, text: string] {
  const { requestSeconds, uriLength } = settings.limits;
  if (codeOf(error) === 'ERR_HTTP_REQUEST_TIMEOUT') {
    return [408, `The request did not arrive whole within ${requestSeconds} s (limits.requestSeconds).`];
  }
  if (codeOf(error) !== 'HPE_HEADER_OVERFLOW') {
    const mayBeUri = ['HPE_INVALID_URL', 'HPE_INVALID_CONSTANT'].includes(codeOf(error) ?? '');
    const cure = mayBeUri ? ' In the URI, percent-encode spaces and all that is not ASCII.' : '';
    return [400, `This is not valid HTTP/1.1 (${error.message}).${cure}`];
  }
  const received = 'rawPacket' in error && Buffer.isBuffer(error.rawPacket) ? error.rawPacket : Buffer.alloc(0);
  return received.subarray(0, uriLength).includes('\n')
    ? [431, `The headers have at most ${HEADER_BYTES} bytes beyond the longest URI (limits.uriLength).`]
    : [414, uriTooLong(settings)];
}
