import type { Credentials } from '../access/authenticator.js';
import { Denied } from '../access/denied.js';
import { withEscapedTarget } from '../access/digest.js';
import { isLoopback } from '../access/networks.js';
import { quote, Refusal } from '../xcap/refusal.js';
import { uriTooLong } from './client-errors.js';
import type { HttpContext, Incoming } from './context.js';

const FIRST_IDENTITY = /^(?:"<?|<)[^"<>\s]+|^[^"<>,\s]+/;

/** What every request passes first: the limit on its URI, the guards against browsers, and the sign-in. */
export async function admit({ settings, authenticator }: HttpContext, request: Incoming): Promise<void> {
  const { area } = request;
  if (request.url.length > settings.limits.uriLength) throw new Refusal('uri-too-long', uriTooLong(settings));
  // RFC 9112 §3.2
  if (request.headers.host === undefined && request.raw.httpVersion === '1.1') {
    throw new Refusal('malformed', 'HTTP/1.1 needs a Host header. Send one.');
  }
  if (area === 'health') return;
  if (settings.loopbackOnly) requireLoopbackNames(request);
  // A browser adds Digest credentials by itself, also to a form that another site submits.
  if (request.method === 'POST' && request.headers['sec-fetch-site'] === 'cross-site') {
    throw new Denied('forbidden', "Another site's page cannot post to this server.");
  }
  if (area !== 'console') request.caller = await authenticator.identify(credentialsOf(request, settings.publicUrl));
}

// Any web page can make a browser call an open server, directly or by pointing its own name at 127.0.0.1.
function requireLoopbackNames({ headers: { host, origin } }: Incoming): void {
  const foreign = [host, origin?.replace(/^https?:\/\//, '')].find((name) => name !== undefined && !isLoopback(name));
  if (foreign === undefined) return;
  const cure = 'Use localhost, set up auth, or start with --insecure-open.';
  throw new Denied(
    'forbidden',
    `An open server answers only to a loopback Host and Origin, not ${quote(foreign)}. ${cure}`,
  );
}

function credentialsOf({ headers, method, url, socket }: Incoming, publicUrl: string | undefined): Credentials {
  const { authorization = '', 'x-3gpp-asserted-identity': asserted } = headers;
  const space = authorization.indexOf(' ');
  const scheme = (space < 0 ? authorization : authorization.slice(0, space)).toLowerCase();
  const credentials = authorization.slice(scheme.length).trim();
  // TS 24.109 §G.3 allows a list; the first is the user's default identity. Within quotes, a comma is part of it.
  const identity = typeof asserted === 'string' ? FIRST_IDENTITY.exec(asserted)?.[0].replace(/^"?<?/, '') : undefined;
  return {
    address: socket.remoteAddress ?? '',
    token: scheme === 'bearer' ? credentials : undefined,
    digest:
      scheme === 'digest'
        ? { credentials: withEscapedTarget(credentials, url), method, target: url, publicUrl }
        : undefined,
    asserted: identity ? { identity, over: 'http' } : undefined,
  };
}
