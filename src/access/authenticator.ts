import { scryptSync } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { messageOf, SettingsError } from '../runtime/errors.js';
import type { Store } from '../store/store.js';
import { createWatchers } from '../store/watchers.js';
import { claimsOf, InvalidToken, TokenVerifier, type Issuer, type TokenProof } from './bearer.js';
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
  readonly asserted?: Assertion | undefined;
}

/** Who a proxy says that the sender is. The first of several identities is their name. */
export interface Assertion {
  readonly identity: string | readonly string[];
  readonly over: 'http' | 'sip-stream' | 'sip-udp';
}

/** How a caller got in: enough to judge them again under other settings and keys, and nothing to sign in with. */
export type Proof =
  | { readonly kind: 'open' }
  | { readonly kind: 'admin-token'; readonly seal: string }
  | { readonly kind: 'asserted'; readonly address: string; readonly asserted: Assertion }
  | TokenProof;

export interface Proven {
  readonly caller: Caller;
  readonly proof: Proof;
}

export interface Authenticator {
  /** Anonymous without credentials that count; throws `Denied` for wrong ones. */
  identify(credentials: Credentials): Promise<Caller>;
  /** The same for a subscriber, whose access is judged again later. Nothing without credentials that count. */
  prove(credentials: Omit<Credentials, 'digest'>): Promise<Proven | undefined>;
  /** Who someone who got in earlier, on any node, is under today's settings. Throws `Denied` if they are no one. */
  reinstate(proof: Proof): Caller;
  /** Rejects with `Denied` if the key behind a proof has been withdrawn, or that cannot be found out. */
  vouch(proof: Proof): Promise<void>;
  /** Calls `wake` whenever an issuer's keys have changed, until the function that it returns is called. */
  watchKeys(wake: () => void): () => void;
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
// An identity server that is silent must not keep the administrator out.
const FIRST_KEYS_MS = 2000;

export async function createAuthenticator(parts: AuthenticatorParts): Promise<Authenticator> {
  const { auth, store, log } = parts;
  const issuers = await issuersOf(parts);
  const digest = auth?.digest && new Digest(auth.digest, await store.secret(), store);
  const keyWatchers = createWatchers();
  const tokens = new TokenVerifier(issuers, keyWatchers.wakeAll, log);
  await Promise.race([tokens.reload(), sleep(FIRST_KEYS_MS, undefined, { ref: false })]);
  const throttle = new Throttle(parts.failedSignIns);
  const trustedSipPeers = inRanges(auth?.trustedSipPeers ?? []);
  const mayAssert = {
    http: inRanges(auth?.trustedProxies ?? []),
    'sip-stream': trustedSipPeers,
    // The address of a datagram can be forged.
    'sip-udp': auth?.trustSipPeersOverUdp ? trustedSipPeers : inRanges([]),
  };

  let seal: string | undefined;
  // A slow hash, because it is stored and the token may be one that a person chose.
  const adminSeal = (): string => (seal ??= scryptSync(auth?.adminToken ?? '', 'mc-xdms', 16).toString('base64url'));
  const isAdminToken = (token: string): boolean => !!auth?.adminToken && sameSecret(token, auth.adminToken);

  // An open server judges the tokens that it minted itself, so that a rig can try a client's sign-in.
  const counts = (token: string | undefined): token is string =>
    token !== undefined && (!!auth || (!!parts.rigIssuer && claimsOf(token).iss === RIG_ISSUER));

  const fromToken = async (token: string, address: string, sharesConnection: boolean): Promise<Proven> => {
    try {
      return await tokens.verify(token, sharesConnection);
    } catch (error) {
      // Counted only after the check, so that a valid token gets in from behind any NAT.
      if (error instanceof InvalidToken && error.suspect !== undefined) {
        throttle.check(address, error.suspect);
        throttle.fail(address, error.suspect);
      }
      throw error;
    }
  };

  const assertable = { administrators: [], servers: auth?.servers ?? [], phoneDomains: auth?.phoneDomains };
  const fromAssertion = (asserted: Assertion, address: string): Caller | undefined =>
    auth && mayAssert[asserted.over](address) ? identified(asserted.identity, assertable) : undefined;

  const callerBehind = (proof: Proof): Caller | undefined => {
    switch (proof.kind) {
      case 'open':
        return auth ? undefined : OPEN;
      case 'admin-token':
        return auth?.adminToken && proof.seal === adminSeal() ? TOKEN_HOLDER : undefined;
      case 'asserted':
        return fromAssertion(proof.asserted, proof.address);
      case 'token':
        return tokens.reinstate(proof);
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
      if (counts(token)) {
        const known = tokens.recall(token);
        if (known) return known.caller;
        return isAdminToken(token) ? TOKEN_HOLDER : (await fromToken(token, address, false)).caller;
      }
      if (!auth) return OPEN;
      if (digest && given) return identified(await fromDigest(digest, given, address), auth);
      return (asserted && fromAssertion(asserted, address)) ?? ANONYMOUS;
    },
    async prove({ address, token, asserted }) {
      if (counts(token)) {
        if (isAdminToken(token)) return { caller: TOKEN_HOLDER, proof: { kind: 'admin-token', seal: adminSeal() } };
        return tokens.recall(token) ?? fromToken(token, address, true);
      }
      if (!auth) return { caller: OPEN, proof: { kind: 'open' } };
      const caller = asserted && fromAssertion(asserted, address);
      return caller && { caller, proof: { kind: 'asserted', address, asserted } };
    },
    reinstate(proof) {
      const caller = callerBehind(proof);
      if (caller) return caller;
      throw new Denied('no-credentials', 'The credentials that this began with no longer count. Sign in again.');
    },
    vouch: (proof) => (proof.kind === 'token' ? tokens.vouch(proof) : Promise.resolve()),
    watchKeys: keyWatchers.watch,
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
