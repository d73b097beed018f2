import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import pino from 'pino';
import { expect, it } from 'vitest';
import { TokenVerifier } from '../../src/access/bearer.js';
import { NO_ROLES } from '../../src/access/caller.js';

it('tells the tokens beyond its queue when to come back, and does not call them invalid', async () => {
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  const keys = [await exportJWK(publicKey)];
  const issuer = { issuer: 'idms', roles: NO_ROLES, fetchKeys: async () => ({ keys }) };
  const verifier = new TokenVerifier([issuer], () => {}, pino({ level: 'silent' }));
  await verifier.reload();
  const token = await new SignJWT({ iss: 'idms' })
    .setProtectedHeader({ alg: 'ES256' })
    .setExpirationTime('1h')
    .sign(privateKey);
  const results = await Promise.allSettled(Array.from({ length: 2100 }, () => verifier.verify(token, false)));
  verifier.close();
  expect(results.flatMap(({ reason }) => reason ?? [])).toMatchObject(
    Array(84).fill({ name: 'Overloaded', retrySeconds: expect.any(Number) }),
  );
});
