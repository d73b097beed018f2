import { setTimeout as sleep } from 'node:timers/promises';
import type { JSONWebKeySet, JWTVerifyGetKey } from 'jose';
import { createLocalJWKSet } from 'jose/jwks/local';

// Forged tokens must not be able to flood the identity server.
const MIN_REFRESH_INTERVAL_MS = 1000;

/** The last keys that an issuer was known to have. They stay in use for as long as no newer ones can be had. */
export class KeyRing {
  keys: JWTVerifyGetKey = createLocalJWKSet({ keys: [] });
  #text = '';
  #lastAttempt = 0;
  #refreshing: Promise<void> | undefined;

  constructor(
    private readonly fetch: () => Promise<JSONWebKeySet>,
    private readonly onChange: () => void,
  ) {}

  async load(): Promise<void> {
    this.#lastAttempt = Date.now();
    const keySet = await this.fetch();
    const text = JSON.stringify(keySet);
    if (text === this.#text) return;
    this.keys = createLocalJWKSet(keySet);
    this.#text = text;
    this.onChange();
  }

  /** Loads soon; callers who ask meanwhile share the attempt. */
  refresh(): Promise<void> {
    return (this.#refreshing ??= sleep(Math.max(0, this.#lastAttempt + MIN_REFRESH_INTERVAL_MS - Date.now()))
      .then(() => this.load())
      .finally(() => (this.#refreshing = undefined)));
  }
}
