import type { VNode } from 'preact';
import { useLoaded } from '../api/use-loaded.js';
import { Awaited, Empty } from '../controls/awaited.js';
import { Page } from '../controls/page.js';
import { PAGE_SIZE, Pager } from '../controls/pager.js';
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
      <Awaited loaded={loaded}>
        {({ items, total }) =>
          total === 0 ? (
            <Empty title="Nobody has subscribed">
              <p>A radio without a subscription learns of a change only when it next fetches its profile.</p>
            </Empty>
          ) : (
            <div class="card">
              <table>
                <thead>
                  <tr>
                    <th>Subscriber</th>
                    <th>Documents</th>
                    <th>Ends unless renewed</th>
                  </tr>
                </thead>
                <tbody>
                  {items.map(({ subscriber, resources, expires }) => (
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
                  ))}
                </tbody>
              </table>
              <Pager offset={offset} total={total} />
            </div>
          )
        }
      </Awaited>
    </Page>
  );
}
