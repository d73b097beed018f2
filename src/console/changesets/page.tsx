import type { VNode } from 'preact';
import { ON_ANY_CHANGE, useLoaded } from '../api/use-loaded.js';
import { Awaited, Empty } from '../controls/awaited.js';
import { Page } from '../controls/page.js';
import { DELIVERY_EVERY_MS } from '../delivery/bar.js';
import { DeliveryCaveat } from '../delivery/caveat.js';
import { linkToPage, type Route } from '../route.js';
import { useSession } from '../session.js';
import { ChangesetTable } from './table.js';

const PER_PAGE = 20;

export function ChangesPage({ route: { before } }: { route: Route }): VNode {
  const { api, mayWrite } = useSession();
  const loaded = useLoaded(() => api.fleet.changesets({ before, limit: PER_PAGE, delivery: true }), [before], {
    ...ON_ANY_CHANGE,
    everyMs: 2 * DELIVERY_EVERY_MS,
  });
  return (
    <Page title="Changes" lead="What was stored in one step, by whom and why, and how far it has arrived.">
      <Awaited loaded={loaded}>
        {({ items, next }) => (
          <>
            {items.length === 0 ? (
              <Empty title={before ? 'No older changes' : 'No changes yet'}>
                <p>Each save, upload, change of a selection and undo is listed here.</p>
              </Empty>
            ) : (
              <div class="card" aria-busy={loaded.isStale}>
                <ChangesetTable changesets={items} offersUndo={mayWrite} />
              </div>
            )}
            <nav class="pager" aria-label="Pages of the list">
              {items.length > 0 && <DeliveryCaveat />}
              {before && (
                <a class="button" href={linkToPage('changes')}>
                  Newest
                </a>
              )}
              {next !== null && (
                <a class="button" href={linkToPage('changes', { before: String(next) })}>
                  Older
                </a>
              )}
            </nav>
          </>
        )}
      </Awaited>
    </Page>
  );
}
