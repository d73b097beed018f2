import { expect, it } from 'vitest';
import { serve, serveAll } from '../support/server.js';
import { ADMIN_TOKEN, createIssuer, SCOPES } from '../support/tokens.js';

const xdms = serveAll({ root: '/', auth: { adminToken: ADMIN_TOKEN } });

it('serves the console without credentials, under a strict policy', async () => {
  expect((await xdms.raw('GET', '/console')).headers.location).toBe('console/');
  const { type, text, headers } = await xdms.raw('GET', '/console/');
  expect([type, headers['cache-control']]).toEqual(['text/html', 'no-cache']);
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'.*frame-ancestors 'none'/);
  expect(headers['content-security-policy']).not.toMatch(/unsafe|\*|data:/);
  const script = await xdms.raw('GET', `/console/${/src="\.\/([^"]+)"/.exec(text)[1]}`);
  expect([script.status, script.type]).toEqual([200, 'text/javascript']);
});

it.each(['missing.js', '../index.js', '..%2Findex.js'])('has no %s', async (name) => {
  expect(await xdms.raw('GET', `/console/${name}`)).toHaveStatus(404);
});

it('lets the console call the identity server that it signs in with, and no other', async () => {
  const connects = async (server) =>
    /connect-src ([^;]+)/.exec((await server.raw('GET', '/console/')).headers['content-security-policy'])[1];
  expect([await connects(xdms), (await xdms.raw('GET', '/console/sign-in.json')).json]).toEqual(["'self'", {}]);

  const issuers = ['https://idms.example.org/realms/mc', 'https://partner.example.org'].map((issuer) =>
    createIssuer(issuer).settings(),
  );
  const client = { clientId: 'console', origins: ['https://tokens.example.org/oauth2'] };
  const server = await serve({ auth: { issuers, console: client } });
  expect(await connects(server)).toBe("'self' https://idms.example.org https://tokens.example.org");
  expect((await server.raw('GET', '/console/sign-in.json')).json.signIn).toEqual({
    ...client,
    issuer: issuers[0].issuer,
    scope: `openid ${Object.values(SCOPES).join(' ')}`,
  });
});

it('refuses a sign-in without an identity server', async () => {
  const auth = { adminToken: ADMIN_TOKEN, console: { clientId: 'console' } };
  await expect(serve({ auth })).rejects.toThrow(/auth\.console.*the first of auth\.issuers/);
});
