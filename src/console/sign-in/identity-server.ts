// The authorization code flow with PKCE (RFC 7636), as a public client.
import * as oauth from 'oauth4webapi';
import type { SignInSettings } from '../../access/console-settings.js';
import { messageOf } from '../../runtime/errors.js';
import { keep, recall } from '../kept.js';

export interface Grant {
  readonly token: string;
  /** `due` is in milliseconds since 1970. */
  readonly renewal?: { readonly refreshToken: string; readonly due: number } | undefined;
}

/** What the console has to remember while the browser is at the identity server. */
interface Departure {
  readonly verifier: string;
  readonly state: string;
  readonly hash: string;
}

const DEPARTURE = 'departure';
const PATIENCE_MS = 15_000;
const RENEW_AFTER = 0.75;

/** Throws if they cannot be read, since a session that began without them could not renew its token. */
export async function readSignInSettings(): Promise<SignInSettings | undefined> {
  try {
    const response = await fetch('sign-in.json', { credentials: 'same-origin' });
    if (!response.ok) throw new Error(`status ${response.status}`);
    return ((await response.json()) as { signIn?: SignInSettings }).signIn;
  } catch (cause) {
    throw new Error(`The console cannot read its settings from sign-in.json (${messageOf(cause)}).`, { cause });
  }
}

/** Where to send the browser. With `afresh`, the identity server asks for a password even if it knows the person. */
export async function authorizationUrl(settings: SignInSettings, afresh: boolean): Promise<URL> {
  if (!isSecureContext) throw new Error('A browser signs in only from an https:// address. Open the console at one.');
  const { authorization_endpoint: endpoint = '' } = await discover(settings);
  if (!/^https?:/.test(endpoint)) throw new Error(`${settings.issuer} names no authorization endpoint.`);
  const [verifier, state] = [oauth.generateRandomCodeVerifier(), oauth.generateRandomState()];
  keep(DEPARTURE, { verifier, state, hash: location.hash } satisfies Departure);
  const url = new URL(endpoint);
  const parameters = {
    response_type: 'code',
    client_id: settings.clientId,
    redirect_uri: redirectUri(),
    scope: settings.scope,
    state,
    code_challenge: await oauth.calculatePKCECodeChallenge(verifier),
    code_challenge_method: 'S256',
    ...resourceOf(settings),
    ...(afresh && { prompt: 'login' }),
  };
  for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, value);
  return url;
}

/** If the identity server has just sent the browser back: the grant, with the page that the operator left restored. */
export async function arrive(settings: SignInSettings): Promise<Grant | undefined> {
  const answer = new URLSearchParams(location.search);
  if (!answer.has('state')) return undefined;
  const departure = recall(DEPARTURE) as Departure | undefined;
  keep(DEPARTURE, undefined);
  history.replaceState(null, '', redirectUri() + (departure?.hash ?? ''));
  if (departure?.state !== answer.get('state'))
    throw new Error('This sign-in was not begun in this tab. Sign in again.');

  const [server, client] = [await discover(settings), clientOf(settings)];
  try {
    const response = await oauth.authorizationCodeGrantRequest(
      server,
      client,
      oauth.None(),
      oauth.validateAuthResponse(server, client, answer, departure.state),
      redirectUri(),
      departure.verifier,
      optionsOf(settings),
    );
    return grantOf(await oauth.processAuthorizationCodeResponse(server, client, response));
  } catch (cause) {
    throw new Error(`The identity server did not sign you in: ${reasonOf(cause)}`, { cause });
  }
}

/** `undefined` if the identity server refuses. Throws if it cannot be asked. */
export async function renew(settings: SignInSettings, refreshToken: string): Promise<Grant | undefined> {
  const [server, client] = [await discover(settings), clientOf(settings)];
  const response = await oauth.refreshTokenGrantRequest(
    server,
    client,
    oauth.None(),
    refreshToken,
    optionsOf(settings),
  );
  if (response.status >= 400 && response.status < 500) return undefined;
  return grantOf(await oauth.processRefreshTokenResponse(server, client, response), refreshToken);
}

async function discover(settings: SignInSettings): Promise<oauth.AuthorizationServer> {
  const issuer = new URL(settings.issuer);
  const server = await oauth
    .discoveryRequest(issuer, optionsOf(settings))
    .then((response) => oauth.processDiscoveryResponse(issuer, response))
    .catch((cause: unknown) => {
      const cure = `Check that it is up, and that it admits requests from ${location.origin}.`;
      throw new Error(`The identity server ${settings.issuer} cannot be used (${reasonOf(cause)}). ${cure}`, { cause });
    });
  const { origin } = new URL(server.token_endpoint ?? issuer);
  if (![settings.issuer, ...settings.origins].some((url) => new URL(url).origin === origin)) {
    throw new Error(`The identity server gives its tokens at ${origin}. Add that to auth.console.origins.`);
  }
  return server;
}

function grantOf(tokens: oauth.TokenEndpointResponse, earlier?: string): Grant {
  const { access_token: token, refresh_token: refreshToken = earlier, expires_in: seconds } = tokens;
  if (!refreshToken || !seconds) return { token };
  return { token, renewal: { refreshToken, due: Date.now() + seconds * 1000 * RENEW_AFTER } };
}

function optionsOf(settings: SignInSettings): oauth.TokenEndpointRequestOptions & oauth.DiscoveryRequestOptions {
  return {
    signal: AbortSignal.timeout(PATIENCE_MS),
    additionalParameters: resourceOf(settings),
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- marked so only to stand out; the settings chose http:
    [oauth.allowInsecureRequests]: settings.issuer.startsWith('http:'),
  };
}

function clientOf({ clientId }: SignInSettings): oauth.Client {
  return { client_id: clientId };
}

function resourceOf({ resource }: SignInSettings): Record<string, string> {
  return resource ? { resource } : {};
}

function redirectUri(): string {
  return location.origin + location.pathname;
}

function reasonOf(error: unknown): string {
  const isRefusal = error instanceof oauth.AuthorizationResponseError || error instanceof oauth.ResponseBodyError;
  return isRefusal ? (error.error_description ?? error.error) : messageOf(error);
}
