import type { Logger } from 'pino';
import { messageOf, SettingsError } from '../runtime/errors.js';
import type { Store } from '../store/store.js';
import { claimedIssuer, TokenVerifier, type Issuer } from './bearer.js';
import { administrator, ANONYMOUS, identified, NO_ROLES, type Caller } from './caller.js';
import { Denied } from './denied.js';
import { Digest, parseDigest, type DigestRequest } from './digest.js';
import { fetchKeys } from './key-source.js';
import { inRanges } from './networks.js';
import { RIG_ISSUER, type RigIssuer } from './rig-issuer.js';
import { sameSecret } from './secrets.js';
import type { AuthSettings } from './settings.js';
import { Throttle } from './throttle.js';

/** What a request says of its sender, over HTTP or SIP. */
export interface Credentials {
  /** The socket's peer, never a header's word for it. */
  readonly address: string;
  readonly token?: string | undefined;
  readonly digest?: DigestRequest | undefined;
  readonly asserted?: { readonly identity: string; readonly over: 'http' | 'sip-stream' | 'sip-udp' } | undefined;
}

export interface Authenticator {
  /** Anonymous without credentials that count; throws `Denied` for wrong ones. */
  identify(credentials: Credentials): Promise<Caller>;
  /** Empty unless Digest is set up. */
  digestChallenges(stale: boolean): string[];
  /** Reads the keys and the Digest users again. What cannot be read stays as it was. */
  reload(): Promise<void>;
  close(): void;
}

export interface AuthenticatorParts {
  /** Absent for an open server. */
  readonly auth: AuthSettings | undefined;
  readonly failedSignIns: number;
  readonly rigIssuer: RigIssuer | undefined;
  readonly store: Pick<Store, 'secret' | 'claim'>;
  readonly log: Logger;
}

const OPEN = administrator('open');
const TOKEN_HOLDER = administrator('admin-token');

export async function createAuthenticator(parts: AuthenticatorParts): Promise<Authenticator> {
  const { auth, store, log } = parts;
  const issuers = await issuersOf(parts);
  const digest = auth?.digest && new Digest(auth.digest, await store.secret(), store);
  const tokens = new TokenVerifier(issuers, log);
  const throttle = new Throttle(parts.failedSignIns);
  const trustedSipPeers = inRanges(auth?.trustedSipPeers ?? []);
  const mayAssert = {
    http: inRanges(auth?.trustedProxies ?? []),
    'sip-stream': trustedSipPeers,
    // The address of a datagram can be forged.
    'sip-udp': auth?.trustSipPeersOverUdp ? trustedSipPeers : inRanges([]),
  };

  const fromToken = async (token: string, address: string): Promise<Caller> => {
    if (auth?.adminToken && sameSecret(token, auth.adminToken)) return TOKEN_HOLDER;
    try {
      return await tokens.verify(token);
    } catch (error) {
      // Counted only after the check, so that a valid token gets in from behind any NAT.
      if (error instanceof Denied && error.denial === 'invalid-token') {
        throttle.check(address, '');
        throttle.fail(address, '');
      }
      throw error;
    }
  };

  const fromDigest = async (verifier: Digest, given: DigestRequest, address: string): Promise<string> => {
    const answer = parseDigest(given.credentials);
    throttle.check(address, `:${answer.user}`);
    try {
      return await verifier.verify(answer, given);
    } catch (error) {
      if (error instanceof Denied && error.denial === 'invalid-digest') throttle.fail(address, `:${answer.user}`);
      throw error;
    }
  };

  return {
    async identify({ address, token, digest: given, asserted }) {
      // An open server judges the tokens that it minted itself, so that a rig can try a client's sign-in.
      if (token !== undefined && (auth ?? (parts.rigIssuer && claimedIssuer(token) === RIG_ISSUER))) {
        return tokens.recall(token) ?? fromToken(token, address);
      }
      if (!auth) return OPEN;
      if (digest && given) return identified(await fromDigest(digest, given, address), auth);
      if (asserted && mayAssert[asserted.over](address)) {
        return identified(asserted.identity, { ...NO_ROLES, servers: auth.servers });
      }
      return ANONYMOUS;
    },
    digestChallenges: (stale) => digest?.challenges(stale) ?? [],
    async reload() {
      await tokens.reload();
      try {
        digest?.reload();
      } catch (error) {
        log.error({ cause: messageOf(error) }, 'Digest users not reloaded');
      }
    },
    close: () => tokens.close(),
  };
}

async function issuersOf({ auth, rigIssuer }: AuthenticatorParts): Promise<Issuer[]> {
  const issuers: Issuer[] = [];
  for (const [index, settings] of (auth?.issuers ?? []).entries()) {
    if (settings.jwksFile) {
      await fetchKeys(settings).catch((error: unknown) => {
        throw new SettingsError(`auth.issuers[${index}].jwksFile: ${messageOf(error)}. Name the issuer's public keys.`);
      });
    }
    // A partner's identity server must not be able to name our administrators and servers.
    issuers.push({ ...settings, roles: (index === 0 && auth) || NO_ROLES, fetchKeys: () => fetchKeys(settings) });
  }
  if (rigIssuer) {
    issuers.push({ issuer: RIG_ISSUER, roles: auth ?? NO_ROLES, fetchKeys: () => Promise.resolve(rigIssuer.keys) });
  }
  return issuers;
}
