import { readFile } from 'node:fs/promises';
import type { JSONWebKeySet } from 'jose';
import { z } from 'zod';
import { codeOf, messageOf } from '../runtime/errors.js';
import { httpUrl } from '../runtime/setting-types.js';
import type { IssuerSettings } from './settings.js';

const TIMEOUT_MS = 3000;

const keySet = z.object({ keys: z.array(z.looseObject({ kty: z.string() })) });
const discovery = z.object({ issuer: z.string(), jwks_uri: httpUrl });

export interface PublishedKeys extends JSONWebKeySet {
  /** How long the issuer lets them be cached, if it says. */
  readonly seconds?: number | undefined;
}

/** An issuer's current keys: from its file, its JWKS URL, or by OpenID discovery. */
export async function fetchKeys({ issuer, jwksFile, jwksUri }: IssuerSettings): Promise<PublishedKeys> {
  const { json, seconds } = jwksFile
    ? { json: JSON.parse((await readFile(jwksFile, 'utf8')).trim()) as unknown, seconds: undefined }
    : await getJson(jwksUri ?? (await discover(issuer)));
  const keys = keySet.safeParse(json);
  if (!keys.success) throw new Error('it is no JSON Web Key Set, which has the form {"keys": [...]}');
  return { ...keys.data, seconds };
}

// OpenID Connect Discovery §4
async function discover(issuer: string): Promise<string> {
  const { json } = await getJson(`${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`);
  const found = discovery.safeParse(json);
  if (found.data?.issuer !== issuer) throw new Error('its discovery document lacks jwks_uri or names another issuer');
  return found.data.jwks_uri;
}

async function getJson(url: string): Promise<{ json: unknown; seconds: number | undefined }> {
  const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) }).catch((error: unknown) => {
    // fetch() says only "fetch failed", be it a refused connection, an unknown name or an untrusted certificate.
    const reason = (error instanceof Error && error.cause) || error;
    throw new Error(`${url} cannot be reached (${messageOf(reason) || codeOf(reason) || 'no reason given'})`);
  });
  if (response.ok) return { json: await response.json(), seconds: lifetimeOf(response.headers) };
  await response.body?.cancel();
  throw new Error(`${url} answered ${response.status}`);
}

// RFC 9111 §4.2. An issuer that forbids caching cannot be asked for each token, so it counts as one that says nothing.
function lifetimeOf(headers: Headers): number | undefined {
  const seconds = Number(/(?:^|[ ,])max-age="?(\d+)/i.exec(headers.get('cache-control') ?? '')?.[1]);
  return seconds > 0 ? seconds - (Number(headers.get('age')) || 0) : undefined;
}
