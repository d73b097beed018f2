import type { JSONWebKeySet, JWTPayload, JWTVerifyOptions } from 'jose';
import * as errors from 'jose/errors';
import { decodeJwt } from 'jose/jwt/decode';
import { jwtVerify } from 'jose/jwt/verify';
import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import { messageOf } from '../runtime/errors.js';
import type { Caller, Roles } from './caller.js';
import { callerOf, CLOCK_SKEW_SECONDS } from './claims.js';
import { Denied } from './denied.js';
import { KeyRing } from './key-ring.js';

export interface Issuer {
  readonly issuer: string;
  readonly audience?: string | undefined;
  readonly roles: Roles;
  readonly fetchKeys: () => Promise<JSONWebKeySet>;
}

// So that a key which the issuer has withdrawn stops working.
const REFRESH_INTERVAL_MS = 5 * 60_000;
const CACHE_BYTES = 24 << 20;
const SIGNATURE_END = 43;

/** Verifies JWTs. A signature costs as much as the rest of a request, so a verified token is remembered. */
export class TokenVerifier {
  readonly #issuers: Map<string, Issuer & { ring: KeyRing }>;
  // Keyed by the end of the signature, because hashing a whole token is slow; a hit compares all of it.
  readonly #verified = new LRUCache<string, { token: string; caller: Caller }>({
    maxSize: CACHE_BYTES,
    sizeCalculation: ({ token }) => token.length + 500,
  });
  readonly #timer = setInterval(() => void this.reload(), REFRESH_INTERVAL_MS).unref();

  constructor(
    issuers: readonly Issuer[],
    private readonly log: Logger,
  ) {
    const ringOf = ({ fetchKeys }: Issuer): KeyRing => new KeyRing(fetchKeys, () => this.#verified.clear());
    this.#issuers = new Map(issuers.map((issuer) => [issuer.issuer, { ...issuer, ring: ringOf(issuer) }]));
  }

  /** The caller of a token that was verified before and has not expired since. */
  recall(token: string): Caller | undefined {
    const known = this.#verified.get(token.slice(-SIGNATURE_END));
    return known?.token === token && Date.now() < (known.caller.expires ?? 0) ? known.caller : undefined;
  }

  async verify(token: string): Promise<Caller> {
    const issuer = this.#issuers.get(claimedIssuer(token) ?? '');
    if (!issuer) throw invalid('it is no JWT of an issuer that this server trusts');
    const options = { audience: issuer.audience, requiredClaims: ['exp'], clockTolerance: CLOCK_SKEW_SECONDS };
    let claims: JWTPayload;
    try {
      claims = await verifyWith(issuer.ring, token, options).catch(async (error: unknown) => {
        await this.#refreshAfter(error, issuer.ring);
        return verifyWith(issuer.ring, token, options);
      });
    } catch (error) {
      throw error instanceof Denied ? error : invalid(messageOf(error));
    }
    const caller = callerOf(claims, issuer.roles);
    this.#verified.set(token.slice(-SIGNATURE_END), { token, caller });
    return caller;
  }

  async reload(): Promise<void> {
    const loads = [...this.#issuers.values()].map(({ issuer, ring }) =>
      ring.load().catch((error: unknown) => this.log.warn({ issuer, cause: messageOf(error) }, 'keys not loaded')),
    );
    await Promise.all(loads);
  }

  close(): void {
    clearInterval(this.#timer);
  }

  /** The issuer may have rotated its keys, under a new key ID or under the old one. */
  async #refreshAfter(error: unknown, ring: KeyRing): Promise<void> {
    const unknownKey = error instanceof errors.JWKSNoMatchingKey;
    if (!unknownKey && !(error instanceof errors.JWSSignatureVerificationFailed)) throw error;
    await ring.refresh().catch((failure: unknown) => {
      this.log.warn({ cause: messageOf(failure) }, 'keys not loaded');
      if (!unknownKey) throw error;
      throw new Denied('identity-server-unavailable', "The identity server's keys cannot be fetched. Try again soon.");
    });
  }
}

export function claimedIssuer(token: string): string | undefined {
  try {
    return decodeJwt(token).iss;
  } catch {
    return undefined;
  }
}

async function verifyWith(ring: KeyRing, token: string, options: JWTVerifyOptions): Promise<JWTPayload> {
  try {
    return (await jwtVerify(token, ring.keys, options)).payload;
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
    // A token without a key ID, while the issuer has an old and a new key.
    for await (const key of error) {
      const verified = await jwtVerify(token, key, options).catch((failure: unknown) => {
        if (!(failure instanceof errors.JWSSignatureVerificationFailed)) throw failure;
      });
      if (verified) return verified.payload;
    }
    throw new errors.JWSSignatureVerificationFailed();
  }
}

function invalid(reason: string): Denied {
  return new Denied('invalid-token', `The token is not accepted: ${reason}. Get a new one.`);
}
