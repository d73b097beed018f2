import { readFile } from 'node:fs/promises';
import type { JSONWebKeySet } from 'jose';
import { z } from 'zod';
import { codeOf, messageOf } from '../runtime/errors.js';
import { httpUrl } from '../runtime/setting-types.js';
import type { IssuerSettings } from './settings.js';

const TIMEOUT_MS = 3000;

const keySet = z.object({ keys: z.array(z.looseObject({ kty: z.string() })) });
const discovery = z.object({ issuer: z.string(), jwks_uri: httpUrl });

/** An issuer's current keys: from its file, its JWKS URL, or by OpenID discovery. */
export async function fetchKeys({ issuer, jwksFile, jwksUri }: IssuerSettings): Promise<JSONWebKeySet> {
  const json: unknown = jwksFile
    ? JSON.parse((await readFile(jwksFile, 'utf8')).trim())
    : await getJson(jwksUri ?? (await discover(issuer)));
  const keys = keySet.safeParse(json);
  if (!keys.success) throw new Error('it is no JSON Web Key Set, which has the form {"keys": [...]}');
  return keys.data;
}

// OpenID Connect Discovery §4
async function discover(issuer: string): Promise<string> {
  const found = discovery.safeParse(await getJson(`${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`));
  if (found.data?.issuer !== issuer) throw new Error('its discovery document lacks jwks_uri or names another issuer');
  return found.data.jwks_uri;
}

async function getJson(url: string): Promise<unknown> {
  const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) }).catch((error: unknown) => {
    // fetch() says only "fetch failed", be it a refused connection, an unknown name or an untrusted certificate.
    const reason = (error instanceof Error && error.cause) || error;
    throw new Error(`${url} cannot be reached (${messageOf(reason) || codeOf(reason) || 'no reason given'})`);
  });
  if (response.ok) return response.json();
  await response.body?.cancel();
  throw new Error(`${url} answered ${response.status}`);
}
