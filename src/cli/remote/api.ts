import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { API_ROOT, refused, serverInfo, type Refused, type ServerInfo } from '../../http/api/shapes.js';
import { SettingsError } from '../../runtime/errors.js';
import { quote } from '../../xcap/refusal.js';
import { InputRefused } from '../output.js';
import { brokenOff, exchange, textOf } from './exchange.js';
import { AnswerLost } from './outcome.js';

export interface ApiRequest {
  readonly query?: Readonly<Record<string, string>>;
  readonly headers?: OutgoingHttpHeaders;
  /** Makes it a POST. */
  readonly body?: Buffer;
}

/** The operator API of one server. Any answer but 200 is thrown, as `ServerRefused` or `SettingsError`. */
export interface Api {
  readonly server: ServerInfo;
  open(route: string, request?: ApiRequest): Promise<IncomingMessage>;
  json<Result>(route: string, request?: ApiRequest): Promise<Result>;
}

/** The server has refused the input, and not the caller. */
export class ServerRefused extends InputRefused {
  constructor(
    message: string,
    readonly status: number,
    readonly failures: Refused['failures'] = [],
  ) {
    super(message);
  }
}

export const TOKEN_CURE = 'Give a token that has the right with --token, XDMS_TOKEN or XDMS_ADMIN_TOKEN.';

export function jsonBody(value: unknown): ApiRequest {
  return { headers: { 'content-type': 'application/json' }, body: Buffer.from(JSON.stringify(value)) };
}

/** `given` is the server's URL, which has a path behind some proxies, or that of its XCAP root, API or console. */
export async function findApi(given: string, token: string | undefined): Promise<Api> {
  if (!/^https?:\/\//i.test(given) || !URL.canParse(given))
    throw new SettingsError(`--url: ${quote(given)} is no HTTP URL. Give one such as http://127.0.0.1:8080.`);
  if (token && /[^\x21-\x7e]/.test(token))
    throw new SettingsError('--token: a token has no spaces, line breaks or accents. Give it alone, without "Bearer".');
  const { origin, pathname } = new URL(given);
  const path = pathname.replace(/\/+$/, '');
  let denial: SettingsError | undefined;

  // From the top down, because a rig would record a probe under the XCAP root, and spend a scripted fault on it.
  for (const { index } of path.matchAll(/\/|$/g)) {
    const [base, rest] = [origin + path.slice(0, index), path.slice(index)];
    const response = await call(base, token, '/server');
    const text = await textOf(response);
    const server = serverInfo.safeParse(jsonIn(text)).data;
    if (server && (server.xcapRoot.endsWith(rest) || rest === API_ROOT || rest === '/console'))
      return apiAt(base, token, server);
    const error = response.statusCode === 200 ? undefined : errorOf(response, text);
    if (error instanceof SettingsError) denial ??= error;
  }
  throw denial ?? new SettingsError(`There is no mc-xdms at ${origin}${path}. Give --url as the server prints it.`);
}

function apiAt(base: string, token: string | undefined, server: ServerInfo): Api {
  const open: Api['open'] = async (route, request) => {
    const response = await call(base, token, route, request);
    if (response.statusCode !== 200) throw errorOf(response, await textOf(response));
    return response;
  };
  return {
    server,
    open,
    async json(route, request) {
      const result = jsonIn(await textOf(await open(route, request)));
      if (result === undefined) throw brokenOff();
      return result as never;
    },
  };
}

function call(base: string, token: string | undefined, route: string, request?: ApiRequest): Promise<IncomingMessage> {
  const url = new URL(base + API_ROOT + route);
  // The API reads a "+" in a document's path as itself.
  url.search = new URLSearchParams(request?.query).toString().replaceAll('+', '%20');
  return exchange(url, { ...request?.headers, ...(token && { authorization: `Bearer ${token}` }) }, request?.body);
}

function errorOf({ statusCode: status = 0, statusMessage = '', headers }: IncomingMessage, text: string): Error {
  const refusal = refused.safeParse(jsonIn(text)).data;
  if (refusal) return new ServerRefused(refusal.message, status, refusal.failures);
  // Anything else is a proxy's page.
  const isPlain = headers['content-type']?.startsWith('text/plain');
  const said = (isPlain && text.trim().slice(0, 2000)) || `${status} ${statusMessage}.`;
  if (status === 403) return new SettingsError(`${said}\n${TOKEN_CURE}`);
  if (status === 401 || status === 429)
    return new SettingsError(`The server refused the credentials. ${said}\n${TOKEN_CURE}`);
  if (headers.location) return new SettingsError(`The server redirects to ${headers.location}. Correct --url.`);
  // Neither says that nothing was done.
  if (said.includes('outcome is unknown')) return new AnswerLost('The server lost its database during the commit.');
  if (status === 502 || status === 504 || (status >= 500 && !isPlain))
    return new AnswerLost(`A proxy answered in place of the server: ${said}`);
  if (status >= 500 || status === 408) return new SettingsError(`The server could not do it. ${said}`);
  return new ServerRefused(isPlain ? said : `The server, or a proxy before it, answered ${said}`, status);
}

export function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
