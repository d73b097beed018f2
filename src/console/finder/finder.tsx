import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Page } from '../../http/api/shapes.js';
import { Notice } from '../controls/notice.js';
import { amend, type Route } from '../route.js';
import type { Api } from '../api/api.js';
import { useLoaded } from '../api/use-loaded.js';
import { useSession } from '../session.js';
import { focusOnSlash, moveFocus } from './keys.js';
import { Results, Unsaved } from './results.js';

export function Finder({ route: { q = '', deleted }, current }: { route: Route; current: string | undefined }): VNode {
  const { api } = useSession();
  const input = useRef<HTMLInputElement>(null);
  const [more, setMore] = useState({ q, deleted, pages: 1 });
  const pages = more.q === q && more.deleted === deleted ? more.pages : 1;
  const { value: found, error } = useLoaded(() => search(api, { q, deleted }, pages), [q, deleted, pages], {
    dependsOn: () => true,
    restMs: 120,
  });
  useLayoutEffect(() => focusOnSlash(input), []);

  return (
    <nav class="finder" aria-label="Documents" onKeyDown={moveFocus}>
      <div class="query" role="search">
        <input
          ref={input}
          type="search"
          aria-label="Find a user"
          placeholder="User, name, organisation or group"
          spellcheck={false}
          value={q}
          onInput={(event) => amend({ q: event.currentTarget.value })}
        />
        <label class="check">
          <input
            type="checkbox"
            checked={!!deleted}
            onChange={(event) => amend({ deleted: event.currentTarget.checked ? 'true' : '' })}
          />
          Deleted documents
        </label>
      </div>
      <div class="results">
        {error && <Notice tone="danger">{error}</Notice>}
        <Unsaved except={current} />
        {found && <Results items={found.items} current={current} />}
        {found?.items.length === 0 && (
          <p class="quiet" role="status">
            {q
              ? `No ${deleted ? 'deleted ' : ''}document matches “${q}”.`
              : `No document is ${deleted ? 'deleted' : 'stored'}.`}
          </p>
        )}
        {found?.next && <button onClick={() => setMore({ q, deleted, pages: pages + 1 })}>Show more</button>}
      </div>
    </nav>
  );
}

async function search(api: Api, query: Route, pages: number, cursor?: string): Promise<Page> {
  const page = await api.search({ ...query, cursor });
  if (pages === 1 || !page.next) return page;
  const rest = await search(api, query, pages - 1, page.next);
  return { items: [...page.items, ...rest.items], next: rest.next };
}
