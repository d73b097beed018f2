import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { canonical } from '../address.js';
import { ChangePage } from '../change/page.js';
import { ChangesetPage } from '../changesets/changeset.js';
import { ChangesPage } from '../changesets/page.js';
import { Empty } from '../controls/awaited.js';
import { Page } from '../controls/page.js';
import { NewProfilePage } from '../creation/new-profile.js';
import { UploadPage } from '../creation/upload.js';
import { DocumentPage } from '../document/page.js';
import { DocumentsPage, Sidebar } from '../finder/finder.js';
import { FindingPage } from '../findings/finding.js';
import { FindingsPage } from '../findings/page.js';
import { GroupPage } from '../groups/group.js';
import { GroupsPage } from '../groups/page.js';
import { HomePage } from '../home/page.js';
import { ProfilesPage } from '../profiles/page.js';
import { linkToPage, offsetOf, useRoute, type PageName, type Route } from '../route.js';
import { useSession } from '../session.js';
import { SubscriptionsPage } from '../subscriptions/page.js';
import { TopBar } from './top-bar.js';
import { Unsaved } from './unsaved.js';

const PAGES: Readonly<Record<PageName, (route: Route) => VNode>> = {
  home: () => <HomePage />,
  profiles: (route) => <ProfilesPage route={route} />,
  change: () => <ChangePage />,
  groups: ({ group, ...route }) => (group ? <GroupPage key={group} uri={group} /> : <GroupsPage route={route} />),
  findings: ({ finding, ...route }) =>
    finding ? <FindingPage key={finding} id={finding} offset={offsetOf(route)} /> : <FindingsPage />,
  changes: ({ changeset, ...route }) =>
    changeset ? <ChangesetPage key={changeset} id={changeset} route={route} /> : <ChangesPage route={route} />,
  documents: (route) => <DocumentsPage route={route} />,
  'new-profile': (route) => <NewProfilePage route={route} />,
  subscriptions: (route) => <SubscriptionsPage offset={offsetOf(route)} />,
  upload: () => <UploadPage />,
};

const WRITING: readonly string[] = ['change', 'new-profile', 'upload'] satisfies PageName[];

export function Shell(): VNode {
  const { drafts, mayWrite } = useSession();
  const route = useRoute();
  const [, setDraftChanges] = useState(0);
  useLayoutEffect(() => {
    drafts.onChange = () => setDraftChanges((count) => count + 1);
  }, [drafts]);
  const document = route.document && canonical(route.document);
  const isSearching = !!(route.q ?? route.deleted ?? route.auid);
  const page = route.page ?? (isSearching ? 'documents' : 'home');

  return (
    <div class="shell">
      <TopBar route={route} page={document ? undefined : page} />
      <Unsaved except={document} />
      <div class="content">
        {document && isSearching && <Sidebar route={route} current={document} />}
        {document ? (
          <DocumentPage key={document} document={document} route={route} isFound={isSearching} />
        ) : !Object.hasOwn(PAGES, page) ? (
          <DeadEnd title="No such page" cause={`The console has no page “${page}”`} />
        ) : WRITING.includes(page) && !mayWrite ? (
          <DeadEnd title="Read-only" cause="You may read, but not change" />
        ) : (
          PAGES[page as PageName](route)
        )}
      </div>
    </div>
  );
}

function DeadEnd({ title, cause }: { title: string; cause: string }): VNode {
  return (
    <Page title={title}>
      <Empty title={cause}>
        <a href={linkToPage('home')}>Go to the home page</a>
      </Empty>
    </Page>
  );
}
