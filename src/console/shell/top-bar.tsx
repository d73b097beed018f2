import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { DialogButton } from '../controls/dialog-button.js';
import { Search } from '../finder/search.js';
import { linkToPage, type PageName, type Route } from '../route.js';
import { useSession } from '../session.js';
import { counted } from '../words.js';

const SECTIONS: readonly (readonly [PageName, string])[] = [
  ['home', 'Home'],
  ['profiles', 'Profiles'],
  ['groups', 'Groups'],
  ['findings', 'Findings'],
  ['changes', 'Changes'],
  ['documents', 'Documents'],
];

export function TopBar({ route, page }: { route: Route; page: string | undefined }): VNode {
  const { server, feed } = useSession();
  const [isLive, setLive] = useState<boolean>();
  useLayoutEffect(() => feed.follow(setLive), [feed]);
  return (
    <header class="top">
      <a class="brand" href={linkToPage('home')}>
        mc-xdms
      </a>
      <nav class="tabs" aria-label="Console">
        {SECTIONS.map(([name, label]) => (
          <a key={name} href={linkToPage(name)} aria-current={name === page ? 'page' : undefined}>
            {label}
          </a>
        ))}
      </nav>
      <Search route={route} isOnResults={page === 'documents'} />
      <div class="who">
        <span class={isLive ? 'feed live' : 'feed'} role="status">
          {isLive ? 'Live' : isLive === false ? 'Not connected' : 'Connecting'}
        </span>
        {server.open ? <span class="quiet">Open server</span> : <Caller />}
      </div>
    </header>
  );
}

function Caller(): VNode {
  const { server, drafts, mayWrite, signOut } = useSession();
  const unsaved = drafts.documents.length;
  return (
    <>
      <span class="quiet caller" title={server.caller}>
        {server.caller}
      </span>
      {!mayWrite && <span class="badge">Read-only</span>}
      {unsaved === 0 ? (
        <button onClick={signOut}>Sign out</button>
      ) : (
        <DialogButton
          label="Sign out"
          title="Sign out without saving?"
          confirm="Discard and sign out"
          destroys
          onConfirm={() => Promise.resolve().then(signOut)}
        >
          <p>Your unsaved changes to {counted(unsaved, 'document')} are lost.</p>
        </DialogButton>
      )}
    </>
  );
}
