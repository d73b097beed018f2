import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../runtime/errors.js';
import type { Drafts } from './drafts.js';
import { createApi } from './api/api.js';
import { Feed } from './api/feed.js';
import { hasStatus } from './api/request.js';
import { SessionContext, type Session } from './session.js';
import { Shell } from './shell.js';
import { SignIn } from './sign-in.js';

const TOKEN = 'mc-xdms-token';

/** The drafts outlive a session, so an expired token loses no work. */
export function App({ drafts }: { drafts: Drafts }): VNode | null {
  const [state, setState] = useState<Session | { reason: string }>();

  const signOut = (reason = ''): void => {
    sessionStorage.removeItem(TOKEN);
    setState({ reason });
  };
  const signIn = async (token: string): Promise<void> => {
    try {
      const server = await createApi({ token }).server();
      const api = createApi({ token, onRejected: () => signOut('Your token is no longer accepted. Sign in again.') });
      if (token) sessionStorage.setItem(TOKEN, token);
      setState({ api, server, drafts, feed: new Feed(api), signOut });
    } catch (error) {
      signOut(!token && hasStatus(error, 401) ? '' : messageOf(error));
    }
  };
  useEffect(() => void signIn(sessionStorage.getItem(TOKEN) ?? ''), []);

  if (!state) return null;
  if ('reason' in state)
    return <SignIn reason={state.reason} hasDrafts={drafts.documents.length > 0} onToken={signIn} />;
  return (
    <SessionContext.Provider value={state}>
      <Shell />
    </SessionContext.Provider>
  );
}
