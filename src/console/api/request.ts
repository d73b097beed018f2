import type { Refused } from '../../http/api/shapes.js';

export interface Credentials {
  /** Gives an empty one for an open server. */
  readonly token: () => Promise<string>;
  readonly onRejected?: () => void;
}

export interface Request {
  readonly query?: Readonly<Record<string, string | number | boolean | undefined>>;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | FormData;
  /** With `null`, it may take as long as it takes. */
  readonly signal?: AbortSignal | null;
}

/** The server's refusal, with the status that XCAP would have given. */
export class RequestRefused extends Error {
  override readonly name = 'RequestRefused';

  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function hasStatus(error: unknown, status: number): boolean {
  return error instanceof RequestRefused && error.status === status;
}

const PATIENCE_MS = 60_000;

// The server gives its own reasons as text or JSON, so these come from a proxy.
const PROXY_ANSWERS: Readonly<Record<number, string>> = {
  413: 'A proxy in front of the server refuses this much at once. Send less, or have its limit raised.',
  502: 'The proxy cannot reach the server.',
  503: 'The proxy cannot reach the server.',
  504: 'The proxy has stopped waiting for the server.',
};

export async function request(credentials: Credentials, route: string, given: Request = {}): Promise<Response> {
  const token = await credentials.token();
  const { query = {}, headers, body, signal = AbortSignal.timeout(PATIENCE_MS) } = given;
  const parameters = Object.entries(query).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${encodeURIComponent(String(value).toWellFormed())}`,
  );
  const response = await fetch(`../api/v1/${route}?${parameters.join('&')}`, {
    method: body === undefined ? 'GET' : 'POST',
    headers: { ...headers, ...(token && { authorization: `Bearer ${token}` }) },
    // Otherwise a Digest challenge, which is meant for radios, opens the browser's own password box.
    credentials: 'omit',
    body,
    signal,
  }).catch((cause: unknown) => {
    throw new Error('The server does not answer. Check the connection, and try again.', { cause });
  });
  if (response.ok) return response;
  if (response.status === 401) credentials.onRejected?.();
  throw await refusalOf(response);
}

export async function requestJson<Result>(credentials: Credentials, route: string, given?: Request): Promise<Result> {
  return (await (await request(credentials, route, given)).json()) as Result;
}

export function sending(body: string, type = 'application/json'): Request {
  return { body, headers: { 'content-type': type } };
}

async function refusalOf(response: Response): Promise<RequestRefused> {
  const { status, headers } = response;
  const type = headers.get('content-type') ?? '';
  if (type.startsWith('text/plain')) return new RequestRefused(status, (await response.text()).trim());
  const { failures, message = PROXY_ANSWERS[status] ?? `The request failed with status ${status}.` } = type.startsWith(
    'application/json',
  )
    ? ((await response.json()) as Partial<Refused>)
    : {};
  const [failure] = failures ?? [];
  return new RequestRefused(failure?.status ?? status, failure?.message ?? message);
}
