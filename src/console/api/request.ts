import type { Refused } from '../../http/api/shapes.js';

export interface Credentials {
  /** Empty for an open server. */
  readonly token: string;
  readonly onRejected?: () => void;
}

export interface Request {
  readonly query?: Readonly<Record<string, string | undefined>>;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string;
  readonly signal?: AbortSignal;
}

/** The server's refusal, with the status that XCAP would have given. */
class RequestRefused extends Error {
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

export async function request({ token, onRejected }: Credentials, route: string, given: Request): Promise<Response> {
  if (/[^\x20-\x7e]/.test(token)) throw new Error('The token holds a character that no token has. Copy it again.');
  const { query = {}, headers, body, signal = AbortSignal.timeout(PATIENCE_MS) } = given;
  const parameters = Object.entries(query).flatMap(([key, value]) =>
    value ? `${key}=${encodeURIComponent(value)}` : [],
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
  if (response.status === 401) onRejected?.();
  throw await refusalOf(response);
}

async function refusalOf(response: Response): Promise<RequestRefused> {
  const { status, headers } = response;
  const type = headers.get('content-type') ?? '';
  if (type.startsWith('text/plain')) return new RequestRefused(status, (await response.text()).trim());
  const { failures } = type.startsWith('application/json') ? ((await response.json()) as Partial<Refused>) : {};
  const [failure] = failures ?? [];
  return new RequestRefused(failure?.status ?? status, failure?.message ?? `The request failed with status ${status}.`);
}
