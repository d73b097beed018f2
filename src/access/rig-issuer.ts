import type { JSONWebKeySet } from 'jose';
import type { Service } from '../mc/services.js';
import { GROUP_SCOPES, identityClaim, SCOPES } from './claims.js';

export const RIG_ISSUER = 'urn:mc-xdms:rig';

export interface TokenRequest {
  readonly id: string;
  readonly services: readonly Service[];
  /** Negative for a token that has expired. */
  readonly seconds: number;
}

/** An identity server in miniature, whose key lives and dies with the process. */
export interface RigIssuer {
  readonly keys: JSONWebKeySet;
  mint(request: TokenRequest): Promise<string>;
}

export async function createRigIssuer(): Promise<RigIssuer> {
  const { exportJWK, generateKeyPair, SignJWT } = await import('jose');
  const alg = 'ES256';
  const { publicKey, privateKey } = await generateKeyPair(alg);
  return {
    keys: { keys: [{ ...(await exportJWK(publicKey)), alg }] },
    mint: ({ id, services, seconds }) =>
      new SignJWT({
        ...Object.fromEntries(services.map((service) => [identityClaim(service), id])),
        scope: ['openid', ...services.flatMap((service) => [SCOPES[service], GROUP_SCOPES[service]])].join(' '),
      })
        .setProtectedHeader({ alg, typ: 'JWT' })
        .setIssuer(RIG_ISSUER)
        .setSubject(id)
        .setIssuedAt()
        .setExpirationTime(Math.floor(Date.now() / 1000) + seconds)
        .sign(privateKey),
  };
}
