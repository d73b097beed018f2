import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { bearer } from '../support/client.js';
import { serve } from '../support/server.js';
import { ADMIN_TOKEN, createIssuer, SCOPES } from '../support/tokens.js';

const ALICE = 'sip:alice@example.org';
const statusWith = async (xdms, token) =>
  (await xdms.get(`org.3gpp.mcptt.user-profile/users/${ALICE}/`, bearer(token))).status;
const now = () => Math.floor(Date.now() / 1000);

describe('a token', () => {
  const idms = createIssuer();
  const start = (settings = {}, limits) =>
    serve({ limits, auth: { adminToken: ADMIN_TOKEN, issuers: [{ ...idms.settings(), ...settings }] } });

  it.each([
    ['within the clock skew', () => idms.tokenOf(ALICE, { exp: now() - 10 }), 200],
    ['expired', () => idms.tokenOf(ALICE, { exp: now() - 40 }), 401],
    ['not yet valid', () => idms.tokenOf(ALICE, { nbf: now() + 600 }), 401],
    ['without exp', () => idms.tokenOf(ALICE, { exp: undefined }), 401],
    ['of another issuer', () => idms.tokenOf(ALICE, { iss: 'https://other.example.org' }), 401],
    ['signed by another key', () => createIssuer().tokenOf(ALICE), 401],
    ['unsigned', () => idms.token({ mcptt_id: ALICE }, { alg: 'none' }).replace(/[^.]*$/, ''), 401],
    ['claiming a shared secret', () => idms.token({ mcptt_id: ALICE }, { alg: 'HS256' }), 401],
    ["nearly the administrator's", () => ADMIN_TOKEN.slice(0, -1), 401],
    ['that is empty', () => '', 401],
  ])('%s gives its status', async (_, token, status) => {
    expect(await statusWith(await start(), token())).toBe(status);
  });

  it('needs the audience that the settings name', async () => {
    const xdms = await start({ audience: 'cms' });
    expect(await statusWith(xdms, idms.tokenOf(ALICE, { aud: ['cms', 'gms'] }))).toBe(200);
    expect(await statusWith(xdms, idms.tokenOf(ALICE, { aud: 'gms' }))).toBe(401);
  });

  it('is remembered only as a whole, and only until it expires', async () => {
    const xdms = await start();
    const token = idms.tokenOf(ALICE);
    expect(await statusWith(xdms, token)).toBe(200);
    expect(await statusWith(xdms, idms.tokenOf(ALICE, { more: 1 }).replace(/[^.]*$/, token.split('.')[2]))).toBe(401);
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 700_000 });
    onTestFinished(() => vi.useRealTimers());
    expect(await statusWith(xdms, token)).toBe(401);
  });

  it('that is valid gets in after too many that were not', async () => {
    const xdms = await start({}, { failedSignIns: 2 });
    const statuses = [];
    for (const token of ['a', 'b', 'c', idms.tokenOf(ALICE), ADMIN_TOKEN]) statuses.push(await statusWith(xdms, token));
    expect(statuses).toEqual([401, 401, 429, 200, 200]);
  });

  it('that has expired, or whose key is gone, gets 401 from any number of radios behind one address', async () => {
    const xdms = await start({}, { failedSignIns: 2 });
    const users = [1, 2, 3, 4].map((n) => `sip:radio${n}@example.org`);
    const statusesOf = (tokenOf, ids = users) => Promise.all(ids.map((id) => statusWith(xdms, tokenOf(id))));
    const [retired, forger] = [createIssuer(undefined, 'retired'), createIssuer()];
    const [forged, repeated] = await Promise.all([
      statusesOf(forger.tokenOf),
      statusesOf(() => retired.tokenOf(ALICE)),
    ]);
    expect([forged.sort(), repeated.sort()]).toEqual(Array(2).fill([401, 401, 429, 429]));
    expect(await statusesOf(() => idms.tokenOf(ALICE, { exp: now() - 120 }))).toEqual([401, 401, 401, 401]);
    expect(await statusesOf(retired.tokenOf)).toEqual([401, 401, 401, 401]);
  });

  it('stops working when its key leaves the file, and outlives a file that is damaged', async () => {
    const [settings, next] = [idms.settings(), createIssuer(undefined, 'k2')];
    const xdms = await start(settings);
    const token = idms.tokenOf(ALICE);
    expect(await statusWith(xdms, token)).toBe(200);
    writeFileSync(settings.jwksFile, '{');
    await xdms.reload();
    expect(await statusWith(xdms, token)).toBe(200);
    writeFileSync(settings.jwksFile, JSON.stringify(next.jwks));
    await xdms.reload();
    expect([await statusWith(xdms, token), await statusWith(xdms, next.tokenOf(ALICE))]).toEqual([401, 200]);
  });

  it('without a key ID is tried against each key', async () => {
    const [old, next] = [createIssuer(undefined, null), createIssuer(undefined, null)];
    const settings = old.settings();
    writeFileSync(settings.jwksFile, JSON.stringify({ keys: [...old.jwks.keys, ...next.jwks.keys] }));
    expect(await statusWith(await start(settings), next.tokenOf(ALICE))).toBe(200);
  });
});

/** A real OpenID provider on loopback, which can change its key. */
async function identityServer() {
  let handle;
  const server = createServer((request, response) => handle(request, response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const stop = () => void server.close().closeAllConnections();
  onTestFinished(stop);

  const useKey = (kid) => {
    const key = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' });
    handle = new Provider(issuer, {
      jwks: { keys: [{ ...key, kid }] },
      clients: [
        {
          client_id: 'radio',
          client_secret: 'secret',
          grant_types: ['client_credentials'],
          redirect_uris: [],
          response_types: [],
        },
      ],
      ttl: { ClientCredentials: 600 },
      extraTokenClaims: () => ({ mcptt_id: ALICE }),
      features: {
        devInteractions: { enabled: false },
        clientCredentials: { enabled: true },
        resourceIndicators: {
          defaultResource: () => 'urn:example:cms',
          getResourceServerInfo: () => ({ scope: SCOPES.mcptt, accessTokenFormat: 'jwt' }),
        },
      },
    }).callback();
  };
  useKey('first');

  const token = async () => {
    const body = new URLSearchParams({ grant_type: 'client_credentials', scope: SCOPES.mcptt });
    const response = await fetch(`${issuer}/token`, {
      method: 'POST',
      headers: { authorization: `Basic ${btoa('radio:secret')}` },
      body,
    });
    return (await response.json()).access_token;
  };
  return { issuer, useKey, token, stop };
}

describe.each([
  ['discovery', (issuer) => ({ issuer })],
  ['a JWKS URL', (issuer) => ({ issuer, jwksUri: `${issuer}/jwks` })],
])('an identity server found by %s', (_, settingsOf) => {
  it('can rotate its key while the server runs', async () => {
    const idms = await identityServer();
    const xdms = await serve({ auth: { issuers: [settingsOf(idms.issuer)] } });
    const old = await idms.token();
    expect(await statusWith(xdms, old)).toBe(200);
    idms.useKey('second');
    expect([await statusWith(xdms, await idms.token()), await statusWith(xdms, old)]).toEqual([200, 401]);
  });

  it('gives 503 for an unknown key while it is down, and the keys fetched at the start go on working', async () => {
    const idms = await identityServer();
    const xdms = await serve({ auth: { issuers: [settingsOf(idms.issuer)] } });
    const unseen = await idms.token();
    idms.useKey('second');
    const rotated = await idms.token();
    idms.stop();
    expect([await statusWith(xdms, rotated), await statusWith(xdms, unseen)]).toEqual([503, 200]);
    expect(await statusWith(await serve({ auth: { issuers: [settingsOf(idms.issuer)] } }), unseen)).toBe(503);
  });
});
