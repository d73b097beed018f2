import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { ServerInfo } from '../http/api/shapes.js';
import type { Drafts } from './drafts.js';
import type { Api } from './api/api.js';
import type { Feed } from './api/feed.js';

export interface Session {
  readonly api: Api;
  readonly server: ServerInfo;
  readonly mayWrite: boolean;
  readonly feed: Feed;
  readonly drafts: Drafts;
  readonly signOut: () => void;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  const session = useContext(SessionContext);
  if (!session) throw new Error('no one is signed in');
  return session;
}
