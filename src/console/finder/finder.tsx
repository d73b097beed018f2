import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Page as Found } from '../../http/api/shapes.js';
import type { Api } from '../api/api.js';
import { ON_ANY_CHANGE, useLoaded } from '../api/use-loaded.js';
import { Awaited } from '../controls/awaited.js';
import { Choice, Tick } from '../controls/inputs.js';
import { Page } from '../controls/page.js';
import { amend, type Route } from '../route.js';
import { useSession } from '../session.js';
import { usageInWords } from '../words.js';
import { moveFocus } from './keys.js';
import { Results } from './results.js';

/** Every document, also those that are no profiles, and the results of the search. */
export function DocumentsPage({ route }: { route: Route }): VNode {
  const { usages } = useSession().server;
  const filter = (changes: Route): void => amend({ page: 'documents', ...changes });
  return (
    <Page
      title="Documents"
      lead="Profiles, configurations and group documents. Search by user, name, organisation or group."
    >
      <div class="filters">
        <Choice label="Kind" value={route.auid ?? ''} onChange={(auid) => filter({ auid })}>
          <option value="">Any</option>
          {usages.map(({ auid }) => (
            <option value={auid}>{usageInWords(auid)}</option>
          ))}
        </Choice>
        <Tick
          label="Deleted documents"
          value={!!route.deleted}
          onChange={(isTicked) => filter({ deleted: isTicked ? 'true' : '' })}
        />
      </div>
      <Finder route={route} current={undefined} />
    </Page>
  );
}

/** The results, beside the one of them that is open. */
export function Sidebar({ route, current }: { route: Route; current: string }): VNode {
  return (
    <div class="sidebar">
      <Finder route={route} current={current} />
    </div>
  );
}

function Finder({ route: { q, deleted, auid }, current }: { route: Route; current: string | undefined }): VNode {
  const { api } = useSession();
  const question = JSON.stringify([q, deleted, auid]);
  const [more, setMore] = useState({ question, pages: 1 });
  const pages = more.question === question ? more.pages : 1;
  const loaded = useLoaded(() => search(api, { q, deleted, auid }, pages), [question, pages], ON_ANY_CHANGE);

  return (
    <nav class="results" aria-label="Documents" aria-busy={loaded.isStale} onKeyDown={moveFocus}>
      <Awaited loaded={loaded}>
        {({ items, next }) => (
          <>
            <Results items={items} current={current} />
            {items.length === 0 && !loaded.isStale && (
              <p class="quiet" role="status">
                {q
                  ? `No ${deleted ? 'deleted ' : ''}document matches “${q}”.`
                  : `No ${auid ? 'such ' : ''}document is ${deleted ? 'deleted' : 'stored'}.`}
              </p>
            )}
            {next && <button onClick={() => setMore({ question, pages: pages + 1 })}>Show more</button>}
          </>
        )}
      </Awaited>
    </nav>
  );
}

async function search(api: Api, query: Route, pages: number, cursor?: string): Promise<Found> {
  const page = await api.search({ ...query, cursor });
  if (pages === 1 || !page.next) return page;
  const rest = await search(api, query, pages - 1, page.next);
  return { items: [...page.items, ...rest.items], next: rest.next };
}
