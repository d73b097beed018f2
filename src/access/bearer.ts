import type { JWTPayload, JWTVerifyOptions } from 'jose';
import * as errors from 'jose/errors';
import { decodeJwt } from 'jose/jwt/decode';
import { jwtVerify } from 'jose/jwt/verify';
import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import { SERVICES } from '../mc/services.js';
import { messageOf } from '../runtime/errors.js';
import { Gate, Overloaded } from '../runtime/gate.js';
import type { Caller, Roles } from './caller.js';
import { callerOf, CLOCK_SKEW_SECONDS, identityClaim } from './claims.js';
import { Denied } from './denied.js';
import { fingerprintOf, KeyRing } from './key-ring.js';
import type { PublishedKeys } from './key-source.js';

export interface Issuer {
  readonly issuer: string;
  readonly audience?: string | undefined;
  readonly roles: Roles;
  readonly fetchKeys: () => Promise<PublishedKeys>;
}

export interface TokenProof {
  readonly kind: 'token';
  /** The fingerprint of the key that signed it. */
  readonly key: string;
  /** Only those that say who the caller is. */
  readonly claims: JWTPayload;
}

interface Accepted {
  readonly token: string;
  readonly caller: Caller;
  readonly proof: TokenProof;
}

/** A token that is refused. */
export class InvalidToken extends Denied {
  /** `suspect` is whom the failure counts against, beside the address. Nobody guesses a token that its issuer signed. */
  constructor(
    reason: string,
    readonly suspect: string | undefined,
  ) {
    super('invalid-token', `The token is not accepted: ${reason}. Get a new one.`);
  }
}

const CACHE_BYTES = 24 << 20;
const SIGNATURE_END = 43;
const MOST_WAITING = 200;
const IDENTITY_CLAIMS = SERVICES.map(identityClaim);
const WITHDRAWN = 'its issuer has withdrawn the key that signed it';

/** Verifies JWTs. A signature costs as much as the rest of a request, so a verified token is remembered. */
export class TokenVerifier {
  readonly #issuers: Map<string, Issuer & { ring: KeyRing }>;
  // Keyed by the end of the signature, because hashing a whole token is slow; a hit compares all of it.
  readonly #verified = new LRUCache<string, Accepted>({
    maxSize: CACHE_BYTES,
    sizeCalculation: ({ token }) => token.length + 800,
  });
  readonly #gate = new Gate();
  #waiting = 0;

  constructor(issuers: readonly Issuer[], onKeys: () => void, log: Logger) {
    const ringOf = ({ issuer, fetchKeys }: Issuer): KeyRing =>
      new KeyRing({
        fetch: fetchKeys,
        onChange: () => {
          this.#verified.clear();
          onKeys();
        },
        onFailure: (error) => log.warn({ issuer, cause: messageOf(error) }, 'keys not loaded'),
      });
    this.#issuers = new Map(issuers.map((issuer) => [issuer.issuer, { ...issuer, ring: ringOf(issuer) }]));
  }

  /** A token that was verified before and has not expired since. */
  recall(token: string): Accepted | undefined {
    const known = this.#verified.get(token.slice(-SIGNATURE_END));
    return known?.token === token && Date.now() < (known.caller.expires ?? 0) ? known : undefined;
  }

  /** Where requests share a connection, only so many may wait for keys, or they would hold up all the others. */
  async verify(token: string, sharesConnection: boolean): Promise<Accepted> {
    const claimed = claimsOf(token);
    const issuer = this.#issuers.get(claimed.iss ?? '');
    if (!issuer) throw new InvalidToken('it is no JWT of an issuer that this server trusts', '');
    const { ring, audience, roles } = issuer;
    const options = { audience, requiredClaims: ['exp'], clockTolerance: CLOCK_SKEW_SECONDS };
    const first = (): Promise<Verified> => verifyWith(ring, token, options);
    // A SUBSCRIBE has had its turn as a whole.
    const { payload, key } = await (sharesConnection ? first() : this.#gate.pass(first))
      .catch(async (error: unknown) => {
        await this.#refreshAfter(error, ring, sharesConnection);
        return verifyWith(ring, token, options);
      })
      .catch((error: unknown) => {
        if (error instanceof Denied || error instanceof Overloaded) throw error;
        throw new InvalidToken(messageOf(error), suspectOf(error, claimed, roles));
      });
    const claims = keptOf(payload);
    const proof: TokenProof = { kind: 'token', key: fingerprintOf(key), claims };
    // The keys may have changed while the signature was checked.
    if (!ring.holds(proof.key)) throw new InvalidToken(WITHDRAWN, undefined);
    const accepted = { token, caller: callerOf(claims, roles), proof };
    this.#verified.set(token.slice(-SIGNATURE_END), accepted);
    return accepted;
  }

  /** Who the holder of a token that was once verified is under today's settings. */
  reinstate({ claims }: TokenProof): Caller {
    return callerOf(claims, this.#issuerOf(claims).roles);
  }

  /** Rejects unless the key that signed a token is still published. */
  async vouch({ claims, key }: TokenProof): Promise<void> {
    const { ring } = this.#issuerOf(claims);
    const isPublished = ring.holds(key) ?? (await ring.inquire(key).catch(() => Promise.reject(unavailable())));
    if (!isPublished) throw new InvalidToken(WITHDRAWN, undefined);
  }

  async reload(): Promise<void> {
    await Promise.allSettled([...this.#issuers.values()].map(({ ring }) => ring.load()));
  }

  close(): void {
    for (const { ring } of this.#issuers.values()) ring.close();
  }

  #issuerOf({ iss = '', aud }: JWTPayload): Issuer & { ring: KeyRing } {
    const issuer = this.#issuers.get(iss);
    if (issuer && (!issuer.audience || [aud].flat().includes(issuer.audience))) return issuer;
    throw new InvalidToken('its issuer or its audience is no longer trusted', undefined);
  }

  /** The issuer may have rotated its keys, under a new key ID or under the old one. */
  async #refreshAfter(error: unknown, ring: KeyRing, sharesConnection: boolean): Promise<void> {
    const unknownKey = error instanceof errors.JWKSNoMatchingKey;
    if (!unknownKey && !(error instanceof errors.JWSSignatureVerificationFailed)) throw error;
    if (sharesConnection && this.#waiting >= MOST_WAITING) throw unavailable();
    this.#waiting++;
    try {
      await ring.refresh();
    } catch {
      throw unknownKey ? unavailable() : error;
    } finally {
      this.#waiting--;
    }
  }
}

function keptOf(payload: JWTPayload): JWTPayload {
  const { iss, aud, sub, exp, scope } = payload;
  const claims: JWTPayload = { iss, aud, sub, exp, scope };
  for (const name of IDENTITY_CLAIMS) if (payload[name] !== undefined) claims[name] = payload[name];
  return claims;
}

/** What a token says of itself, unverified. */
export function claimsOf(token: string): JWTPayload {
  try {
    return decodeJwt(token);
  } catch {
    return {};
  }
}

type Verified = { payload: JWTPayload; key: object };

async function verifyWith(ring: KeyRing, token: string, options: JWTVerifyOptions): Promise<Verified> {
  try {
    return await jwtVerify(token, ring.keys, options);
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
    // A token without a key ID, while the issuer has an old and a new key.
    for await (const key of error) {
      const verified = await jwtVerify(token, key, options).catch((failure: unknown) => {
        if (!(failure instanceof errors.JWSSignatureVerificationFailed)) throw failure;
      });
      if (verified) return { payload: verified.payload, key };
    }
    throw new errors.JWSSignatureVerificationFailed();
  }
}

// RFC 6750 §3.1: only 401 makes a radio renew its token, and a whole fleet behind one address may need to.
function suspectOf(error: unknown, claimed: JWTPayload, roles: Roles): string | undefined {
  if (error instanceof errors.JWTExpired || error instanceof errors.JWTClaimValidationFailed) return undefined;
  return error instanceof errors.JWKSNoMatchingKey ? `token ${callerOf(claimed, roles).name}` : '';
}

function unavailable(): Denied {
  return new Denied('identity-server-unavailable', "The identity server's keys cannot be fetched. Try again soon.");
}
