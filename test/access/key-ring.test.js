import { expect, it } from 'vitest';
import { bearer } from '../support/client.js';
import { serve } from '../support/server.js';
import { createIssuer } from '../support/tokens.js';
import { keyServer } from './key-server.js';

const ALICE = 'sip:alice@example.org';
const PATIENCE = { timeout: 10_000 };
const [old, next] = [createIssuer(undefined, 'old'), createIssuer(undefined, 'next')];
const statusWith = async (xdms, token) =>
  (await xdms.get(`org.3gpp.mcptt.user-profile/users/${ALICE}/`, bearer(token))).status;

it('fetches keys again before the lifetime that their issuer states is over', async () => {
  const idms = await keyServer(old);
  idms.headers = { 'cache-control': 'public, max-age=3600', age: 3599 };
  const xdms = await serve({ auth: { issuers: idms.issuers } });
  const token = old.tokenOf(ALICE);
  expect(await statusWith(xdms, token)).toBe(200);
  idms.published = [next];
  await expect.poll(() => statusWith(xdms, token), PATIENCE).toBe(401);
});

it('starts while the identity server is down, and fetches the keys unasked once it is up', async () => {
  const idms = await keyServer(old);
  idms.mode = 'down';
  const xdms = await serve({ auth: { issuers: idms.issuers } });
  const { fetches } = idms;
  idms.mode = 'up';
  await expect.poll(() => idms.fetches, PATIENCE).toBeGreaterThan(fetches);
  idms.mode = 'down';
  expect(await statusWith(xdms, old.tokenOf(ALICE))).toBe(200);
});
