import type { VNode } from 'preact';
import { useLoaded } from '../api/use-loaded.js';
import { Empty } from '../controls/awaited.js';
import { Page } from '../controls/page.js';
import { PagedTable } from '../controls/paged-table.js';
import { PAGE_SIZE } from '../controls/pager.js';
import { Time } from '../controls/time.js';
import { Uri } from '../controls/uri.js';
import { linkToPage } from '../route.js';
import { useSession } from '../session.js';

const EVERY_MS = 5000;

export function SubscriptionsPage({ offset }: { offset: number }): VNode {
  const { api } = useSession();
  const loaded = useLoaded(() => api.subscriptions({ offset, limit: PAGE_SIZE }), [offset], { everyMs: EVERY_MS });
  return (
    <Page
      title="Live subscriptions"
      lead="Who is told of a change at once, over SIP."
      back={['Home', linkToPage('home')]}
    >
      <PagedTable
        loaded={loaded}
        offset={offset}
        headings={['Subscriber', 'Documents', 'Ends unless renewed']}
        empty={
          <Empty title="Nobody has subscribed">
            <p>A radio without a subscription learns of a change only when it next fetches its profile.</p>
          </Empty>
        }
      >
        {({ subscriber, resources, expires }) => (
          <tr>
            <td class="source">
              <a href={linkToPage('documents', { q: subscriber })}>
                <Uri of={subscriber} />
              </a>
            </td>
            <td>
              {resources.map((resource) => (
                <small>{resource}</small>
              ))}
            </td>
            <td>
              <Time of={expires} />
            </td>
          </tr>
        )}
      </PagedTable>
    </Page>
  );
}
