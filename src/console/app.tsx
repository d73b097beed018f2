import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { SignInSettings } from '../access/console-settings.js';
import { messageOf } from '../runtime/errors.js';
import { createApi } from './api/api.js';
import { Feed } from './api/feed.js';
import { hasStatus } from './api/request.js';
import { Failure } from './controls/awaited.js';
import type { Drafts } from './drafts.js';
import { forgetForms, keep, recall } from './kept.js';
import { SessionContext, type Session } from './session.js';
import { Shell } from './shell/shell.js';
import { arrive, authorizationUrl, readSignInSettings, type Grant } from './sign-in/identity-server.js';
import { SignIn } from './sign-in/page.js';
import { keepGrant, keptGrant, tokenSource } from './sign-in/tokens.js';

type Settings = SignInSettings | undefined;
type State = Session | { readonly reason: string; readonly settings: Settings } | { readonly failure: string };

// Desks are shared: after a sign-out or a refusal, the identity server must not let the same person straight back in.
const AFRESH = 'sign-in-afresh';

/** The drafts outlive a session, so an expired token loses no work. */
export function App({ drafts }: { drafts: Drafts }): VNode {
  const [state, setState] = useState<State>();

  const askToSignIn = (settings: Settings, reason: string): void => {
    keepGrant(undefined);
    setState({ reason, settings });
  };
  const signIn = async (settings: Settings, grant: Grant): Promise<void> => {
    if (/[^\x20-\x7e]/.test(grant.token)) {
      askToSignIn(settings, 'The token holds a character that no token has. Copy it again.');
      return;
    }
    keepGrant(grant);
    const token = tokenSource(grant, settings);
    const onRejected = (): void => askToSignIn(settings, 'Your token is no longer accepted. Sign in again.');
    const signOut = (): void => {
      drafts.clear();
      forgetForms();
      if (settings) keep(AFRESH, true);
      askToSignIn(settings, '');
    };
    try {
      const server = await createApi({ token }).server();
      const api = createApi({ token, onRejected });
      keep(AFRESH, undefined);
      setState({ api, server, mayWrite: !server.readOnly, drafts, feed: new Feed(api), signOut });
    } catch (error) {
      // An outage is no reason to forget a token.
      if (![401, 403, 429].some((status) => hasStatus(error, status))) {
        setState({ failure: messageOf(error) });
        return;
      }
      if (settings && grant.token && hasStatus(error, 403)) keep(AFRESH, true);
      askToSignIn(settings, !grant.token && hasStatus(error, 401) ? '' : messageOf(error));
    }
  };
  const start = async (): Promise<void> => {
    let settings: Settings;
    try {
      settings = await readSignInSettings();
    } catch (error) {
      setState({ failure: messageOf(error) });
      return;
    }
    try {
      await signIn(settings, (settings && (await arrive(settings))) ?? keptGrant());
    } catch (error) {
      askToSignIn(settings, messageOf(error));
    }
  };
  const leaveFor = async (settings: SignInSettings): Promise<void> => {
    const url = await authorizationUrl(settings, !!recall(AFRESH));
    drafts.willReturn = true;
    location.assign(url);
  };
  useEffect(() => void start(), []);

  if (!state || 'failure' in state) {
    return (
      <main class="sign-in card">
        <h1 class="brand">mc-xdms</h1>
        {state ? <Failure error={state.failure} retry={start} /> : <p role="status">Connecting…</p>}
      </main>
    );
  }
  if ('reason' in state) {
    const { reason, settings } = state;
    return (
      <SignIn
        reason={reason}
        hasDrafts={drafts.documents.length > 0}
        onIdentityServer={settings && (() => leaveFor(settings))}
        onToken={(token) => signIn(settings, { token })}
      />
    );
  }
  return (
    <SessionContext.Provider value={state}>
      <Shell />
    </SessionContext.Provider>
  );
}
