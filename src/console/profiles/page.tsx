import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { ON_ANY_CHANGE, useLoaded } from '../api/use-loaded.js';
import { Awaited, Empty } from '../controls/awaited.js';
import { Page } from '../controls/page.js';
import { PAGE_SIZE, Pager } from '../controls/pager.js';
import { CreationLinks, NoProfiles } from '../creation/links.js';
import { FindingNote } from '../findings/note.js';
import { offsetOf, type Route } from '../route.js';
import { useSession } from '../session.js';
import { conditionsInWords, filterOf } from './filter.js';
import { Filters } from './filters.js';
import { SelectionBar } from './selection-bar.js';
import { NOTHING, useSelection, withTicks } from './selection.js';
import { ProfileTable, sortingOf } from './table.js';

export function ProfilesPage({ route }: { route: Route }): VNode {
  const { fleet } = useSession().api;
  const [filter, sorting, offset] = [filterOf(route), sortingOf(route), offsetOf(route)];
  const query = {
    ...filter,
    sort: sorting.sort,
    descending: sorting.descending || undefined,
    offset,
    limit: PAGE_SIZE,
  };
  const loaded = useLoaded(() => fleet.profiles(query), [JSON.stringify(query)], ON_ANY_CHANGE);
  const total = loaded.isStale ? undefined : loaded.value?.total;
  const isFiltered = conditionsInWords(filter).length > 0;
  const isEmpty = total === 0 && !isFiltered;

  const [kept, setSelection] = useSelection();
  // "All that match" is said of one filter. It ends with that filter, and follows its count until then.
  const hasLapsed = kept.all !== undefined && JSON.stringify(kept.filter) !== JSON.stringify(filter);
  const selection = { ...(hasLapsed ? NOTHING : kept), filter };
  useLayoutEffect(() => {
    if (hasLapsed) setSelection(undefined);
    else if (kept.all !== undefined && total !== undefined) setSelection({ ...kept, all: total });
  }, [hasLapsed, total]);

  return (
    <Page title="Profiles" actions={!isEmpty && <CreationLinks />}>
      {!isEmpty && <Filters route={route} />}
      {filter.finding && <FindingNote id={filter.finding} />}
      <Awaited loaded={loaded}>
        {(page) =>
          isEmpty ? (
            <NoProfiles />
          ) : page.total === 0 ? (
            <Empty title="No profile matches">
              <p>Loosen or clear the filters.</p>
            </Empty>
          ) : (
            <div class="card list">
              <SelectionBar selection={selection} total={total} onChange={setSelection} />
              <ProfileTable
                {...{ sorting, selection }}
                rows={page.items}
                isStale={loaded.isStale}
                onTick={(documents, isTicked) => setSelection(withTicks(selection, documents, isTicked))}
              />
              <Pager offset={offset} total={page.total} />
            </div>
          )
        }
      </Awaited>
    </Page>
  );
}
