import type { SignInSettings } from '../../access/console-settings.js';
import { keep, recall } from '../kept.js';
import { renew, type Grant } from './identity-server.js';

const TOKEN = 'mc-xdms-token';
const RENEWAL = 'renewal';
const RETRY_MS = 10_000;

/** Without a token, for an open server. */
export function keptGrant(): Grant {
  return { token: sessionStorage.getItem(TOKEN) ?? '', renewal: recall(RENEWAL) as Grant['renewal'] };
}

export function keepGrant(grant: Grant | undefined): void {
  if (grant?.token) sessionStorage.setItem(TOKEN, grant.token);
  else sessionStorage.removeItem(TOKEN);
  keep(RENEWAL, grant?.renewal);
}

/** Gives the current token, renewed if that is due. Whether a token that cannot be renewed still holds, the server says. */
export function tokenSource(first: Grant, settings: SignInSettings | undefined): () => Promise<string> {
  let grant = first;
  // A refresh token may be good for one use, so requests share a renewal.
  let underWay: Promise<void> | undefined;
  const renewNow = async (using: SignInSettings, refreshToken: string): Promise<void> => {
    const { token } = grant;
    grant = (await renew(using, refreshToken)) ?? { token };
    // Not if the operator has signed out in the meantime.
    if (keptGrant().token === token) keepGrant(grant);
  };
  return async () => {
    const { renewal } = grant;
    if (settings && renewal && Date.now() >= renewal.due) {
      await (underWay ??= renewNow(settings, renewal.refreshToken)
        .catch(() => void (grant = { ...grant, renewal: { ...renewal, due: Date.now() + RETRY_MS } }))
        .finally(() => (underWay = undefined)));
    }
    return grant.token;
  };
}
