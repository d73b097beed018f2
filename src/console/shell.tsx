import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { canonical } from './address.js';
import { DocumentPage } from './document/page.js';
import { Finder } from './finder/finder.js';
import { linkTo, useRoute } from './route.js';
import { useSession } from './session.js';

export function Shell(): VNode {
  const { server, feed, drafts, signOut } = useSession();
  const route = useRoute();
  const [isLive, setLive] = useState<boolean>();
  const [, setDraftChanges] = useState(0);
  useLayoutEffect(() => feed.follow(setLive), [feed]);
  useLayoutEffect(() => {
    drafts.onChange = () => setDraftChanges((count) => count + 1);
  }, [drafts]);
  const document = route.document && canonical(route.document);

  return (
    <div class={document ? 'shell has-document' : 'shell'}>
      <header class="top">
        <a class="brand" href={linkTo({ document: '' })}>
          mc-xdms
        </a>
        <span class={isLive ? 'feed live' : 'feed'} role="status">
          {isLive ? 'Live' : isLive === false ? 'Not connected, retrying' : 'Connecting'}
        </span>
        <span class="quiet">{server.open ? 'Open server' : server.caller}</span>
        {!server.open && <button onClick={() => signOut()}>Sign out</button>}
      </header>
      <Finder route={route} current={document} />
      {document ? (
        <DocumentPage key={document} document={document} route={route} />
      ) : (
        <main class="welcome">
          <h1>Find a user to begin</h1>
          <p>Search by ID, name, organisation or group, then open a profile to read, change or copy it.</p>
          <p class="quiet">
            <kbd>/</kbd> search <kbd>↓</kbd> <kbd>↑</kbd> choose <kbd>Enter</kbd> open <kbd>Ctrl S</kbd> save
          </p>
        </main>
      )}
    </div>
  );
}
