import { createPublicKey, hash, KeyObject, type webcrypto } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { JWK, JWTVerifyGetKey } from 'jose';
import { createLocalJWKSet } from 'jose/jwks/local';
import type { PublishedKeys } from './key-source.js';

// Forged tokens must not be able to flood the identity server.
const SHORTEST_INTERVAL_MS = 1000;
// So that a key which the issuer has withdrawn stops working.
const LONGEST_INTERVAL_MS = 5 * 60_000;
const LONGEST_RETRY_MS = 15_000;
const SHARE_OF_LIFETIME = 0.8;

export interface KeyRingParts {
  readonly fetch: () => Promise<PublishedKeys>;
  readonly onChange: () => void;
  readonly onFailure: (error: unknown) => void;
}

/** The last keys that an issuer was known to have. They stay in use for as long as no newer ones can be had. */
export class KeyRing {
  keys: JWTVerifyGetKey = createLocalJWKSet({ keys: [] });
  #fingerprints = new Set<string | undefined>();
  readonly #withdrawn = new Set<string | undefined>();
  #text = '';
  #lastAttempt = -Infinity;
  #attempts = 0;
  #applied = 0;
  #failures = 0;
  #refreshing: Promise<void> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(private readonly parts: KeyRingParts) {}

  /** Fetches the keys now, and again before they expire. */
  async load(): Promise<void> {
    this.#lastAttempt = performance.now();
    const attempt = ++this.#attempts;
    try {
      const { keys, seconds } = await this.parts.fetch();
      // A slow answer must not bring back a key that a later one has withdrawn.
      if (attempt < this.#applied) return;
      this.#applied = attempt;
      this.#failures = 0;
      this.#loadIn(Math.min(LONGEST_INTERVAL_MS, (seconds ?? Infinity) * 1000 * SHARE_OF_LIFETIME));
      this.#take(keys);
    } catch (error) {
      this.#loadIn(Math.min(LONGEST_RETRY_MS, SHORTEST_INTERVAL_MS * 2 ** this.#failures++));
      this.parts.onFailure(error);
      throw error;
    }
  }

  /** Loads soon; callers who ask meanwhile share the attempt. */
  refresh(): Promise<void> {
    return (this.#refreshing ??= sleep(Math.max(0, this.#lastAttempt + SHORTEST_INTERVAL_MS - performance.now()))
      .then(() => this.load())
      .finally(() => (this.#refreshing = undefined)));
  }

  /** Whether the issuer publishes this key. Nothing for one that only another node, or an earlier process, has seen. */
  holds(fingerprint: string): boolean | undefined {
    if (this.#fingerprints.has(fingerprint)) return true;
    return this.#withdrawn.has(fingerprint) ? false : undefined;
  }

  /** Asks the issuer about a key that is new here. */
  async inquire(fingerprint: string): Promise<boolean> {
    await this.refresh();
    if (!this.holds(fingerprint)) this.#withdrawn.add(fingerprint);
    return this.#fingerprints.has(fingerprint);
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
  }

  #take(keys: JWK[]): void {
    const text = JSON.stringify(keys);
    if (text === this.#text) return;
    this.keys = createLocalJWKSet({ keys });
    this.#text = text;
    for (const fingerprint of this.#fingerprints) this.#withdrawn.add(fingerprint);
    this.#fingerprints = new Set(keys.map(fingerprintOfPublished));
    this.parts.onChange();
  }

  #loadIn(ms: number): void {
    clearTimeout(this.#timer);
    if (this.#isClosed) return;
    this.#timer = setTimeout(() => void this.load().catch(() => undefined), Math.max(SHORTEST_INTERVAL_MS, ms)).unref();
  }
}

const known = new WeakMap<object, string>();

/** Names a key by its numbers, because an issuer can use a key ID again, or none. */
export function fingerprintOf(key: object): string {
  let fingerprint = known.get(key);
  if (!fingerprint) {
    const object = key instanceof KeyObject ? key : KeyObject.from(key as webcrypto.CryptoKey);
    known.set(key, (fingerprint = hash('sha256', object.export({ type: 'spki', format: 'der' }), 'base64url')));
  }
  return fingerprint;
}

// A set may hold kinds of keys that verify nothing here.
function fingerprintOfPublished(key: JWK): string | undefined {
  try {
    return fingerprintOf(createPublicKey({ key: { ...key }, format: 'jwk' }));
  } catch {
    return undefined;
  }
}
