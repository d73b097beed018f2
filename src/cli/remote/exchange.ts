import { request as httpRequest, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { codeOf, messageOf, SettingsError } from '../../runtime/errors.js';
import { AnswerLost } from './outcome.js';

const CONNECT_MS = 10_000;
// The server is silent while it judges a batch or copies its store.
const SILENCE_MS = 600_000;
// RFC 9110 §10.1.1: a proxy may never send 100 Continue.
const CONTINUE_MS = 1000;

/** Sends a GET, or a POST of `body`, and gives the answer as soon as it begins. */
export function exchange(url: URL, headers: OutgoingHttpHeaders, body?: Buffer): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const request = (url.protocol === 'https:' ? httpsRequest : httpRequest)(url, {
      method: body ? 'POST' : 'GET',
      // Asking first lets a server refuse before the upload, whose broken pipe would hide the answer.
      headers: { ...headers, ...(body && { 'content-length': body.length, expect: '100-continue' }) },
      agent: false,
      timeout: CONNECT_MS,
    });
    let waiting: NodeJS.Timeout | undefined;
    const send = (): void => {
      if (!request.writableEnded) request.end(body);
    };
    request.on('socket', (socket) =>
      socket.once('connect', () => {
        request.setTimeout(SILENCE_MS);
        waiting = setTimeout(send, body ? CONTINUE_MS : 0).unref();
      }),
    );
    request.on('continue', send);
    request.on('timeout', () => request.destroy(new Error('it does not answer')));
    request.on('error', (error) => reject(body && request.writableEnded ? unanswered(error) : unreachable(url, error)));
    request.on('response', (response) => {
      clearTimeout(waiting);
      resolve(response.on('close', () => request.destroy()));
    });
  });
}

/** The body of an answer; throws if it is cut short. */
export async function* chunksOf(response: IncomingMessage): AsyncGenerator<Buffer> {
  try {
    yield* response as AsyncIterable<Buffer>;
  } catch {
    throw brokenOff();
  }
}

export async function textOf(response: IncomingMessage): Promise<string> {
  const chunks: Buffer[] = [];
  for await (const chunk of chunksOf(response)) chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

export function brokenOff(): AnswerLost {
  return new AnswerLost("The server's answer broke off before its end.");
}

function unanswered(error: Error): AnswerLost {
  return new AnswerLost(`The connection broke before the server answered (${error.message}).`);
}

function unreachable({ origin }: URL, error: Error): SettingsError {
  const code = codeOf(error) ?? '';
  const [cause, cure] =
    code === 'ECONNREFUSED'
      ? ['nothing listens there', 'Start it with mc-xdms serve, or give its address with --url.']
      : /CERT|SIGNATURE/.test(code)
        ? [messageOf(error), 'Use the name in its certificate, and name its CA in NODE_EXTRA_CA_CERTS.']
        : [messageOf(error).trim() || code, 'Check the host and port in --url, and whether it is http or https.'];
  return new SettingsError(`The server at ${origin} cannot be reached: ${cause}. ${cure}`);
}
