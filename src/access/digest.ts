import { createHash, createHmac, randomBytes } from 'node:crypto';
import type { Store } from '../store/store.js';
import { Denied } from './denied.js';
import { ALGORITHMS, readDigestUsers, type Algorithm, type DigestUsers } from './digest-users.js';
import { sameSecret } from './secrets.js';
import type { DigestSettings } from './settings.js';

export interface DigestRequest {
  readonly credentials: string;
  readonly method: string;
  readonly target: string;
  /** The server's address in front of a proxy. A client signs its path too, which the proxy takes off. */
  readonly publicUrl: string | undefined;
}

export interface DigestAnswer {
  readonly user: string;
  readonly parameters: ReadonlyMap<string, string>;
}

const PARAMETER = /([\w*-]{1,20})\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*))/g;

/** Python's urllib, and so python3-xcaplib, copies the target into `uri="…"` without the escapes of RFC 7616 §3.4. */
export function withEscapedTarget(credentials: string, target: string): string {
  const escaped = target.replace(/["\\]/g, '\\$&');
  return escaped === target ? credentials : credentials.replace(`${target}"`, () => `${escaped}"`);
}

/** Reads the credentials of an `Authorization: Digest` header, whose bytes are given as Latin-1. */
export function parseDigest(credentials: string): DigestAnswer {
  const parameters = new Map<string, string>();
  for (const [, name = '', quoted, bare = ''] of credentials.matchAll(PARAMETER)) {
    parameters.set(name.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? bare);
  }
  // RFC 7616 §3.4: username* is UTF-8'language'percent-encoded.
  const extended = parameters
    .get('username*')
    ?.replace(/^UTF-8'[^']*'/i, '')
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return { user: Buffer.from(extended ?? parameters.get('username') ?? '', 'latin1').toString(), parameters };
}

/** RFC 7616 with `qop=auth`. A nonce is signed with the store's secret, so every node accepts it. */
export class Digest {
  #users: DigestUsers;

  constructor(
    private readonly settings: DigestSettings,
    private readonly secret: Buffer,
    private readonly store: Pick<Store, 'claim'>,
  ) {
    this.#users = readDigestUsers(settings);
  }

  reload(): void {
    this.#users = readDigestUsers(this.settings);
  }

  challenges(stale: boolean): string[] {
    const stamp = `${Date.now() + Math.ceil(this.settings.nonceSeconds * 1000)}.${randomBytes(9).toString('base64url')}`;
    const common = `realm="${this.settings.realm}", qop="auth", nonce="${this.#signed(stamp)}", charset=UTF-8`;
    return ALGORITHMS.filter((algorithm) => this.#users[algorithm].size > 0).map(
      (algorithm) => `Digest ${common}, algorithm=${algorithm}${stale ? ', stale=true' : ''}`,
    );
  }

  /** The identity of the user who has answered rightly, for this request, and for the first time. */
  async verify(answer: DigestAnswer, { method, target, publicUrl }: DigestRequest): Promise<string> {
    const get = (name: string): string => answer.parameters.get(name) ?? '';
    const [nonce, count, uri] = [get('nonce'), get('nc'), get('uri')];
    const algorithm = ALGORITHMS.find((name) => name === (get('algorithm').toUpperCase() || 'MD5'));
    if (!algorithm || get('qop') !== 'auth' || !/^[\da-f]{8}$/i.test(count) || !get('cnonce')) {
      throw new Denied('invalid-digest', 'Digest needs an algorithm that was offered, qop=auth, nc and cnonce.');
    }
    if (![target, withoutOrigin(publicUrl ?? '') + target].includes(withoutOrigin(uri))) {
      throw new Denied('invalid-digest', "The Digest uri is not this request's.");
    }
    const known = this.#users[algorithm].get(answer.user);
    const signed = [known, nonce, count, get('cnonce'), 'auth', hash(algorithm, `${method}:${uri}`)];
    if (!sameSecret(get('response').toLowerCase(), hash(algorithm, signed.join(':'))) || !known) {
      throw new Denied('invalid-digest', 'The user name or the password is wrong.');
    }
    if (!(await this.#isFresh(nonce, count, method))) {
      throw new Denied('stale-nonce', 'The nonce has expired, or was used with this count. Answer the new challenge.');
    }
    const { user } = answer;
    return user.includes(':') ? user : `sip:${user}${user.includes('@') ? '' : `@${this.settings.realm}`}`;
  }

  async #isFresh(nonce: string, count: string, method: string): Promise<boolean> {
    const expires = parseInt(nonce, 10);
    const isOurs = sameSecret(nonce, this.#signed(nonce.slice(0, nonce.lastIndexOf('.'))));
    const forRead = method === 'GET' || method === 'HEAD';
    return isOurs && expires > Date.now() && this.store.claim(`${nonce}:${count.toLowerCase()}`, expires, forRead);
  }

  #signed(stamp: string): string {
    return `${stamp}.${createHmac('sha256', this.secret).update(stamp).digest('base64url').slice(0, 22)}`;
  }
}

function withoutOrigin(url: string): string {
  return url.replace(/^https?:\/\/[^/]*/i, '');
}

function hash(algorithm: Algorithm, text: string): string {
  return createHash(algorithm.replace('-', '')).update(text, 'latin1').digest('hex');
}
