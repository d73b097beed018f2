import type { VNode } from 'preact';
import type { FilterJson } from '../../http/api/fleet/shapes.js';
import { TITLES } from '../../mc/services.js';
import { ON_ANY_CHANGE, useLoaded } from '../api/use-loaded.js';
import { Awaited } from '../controls/awaited.js';
import { Card } from '../controls/card.js';
import { routeOf } from '../profiles/filter.js';
import { linkTo, linkToPage } from '../route.js';
import { useSession } from '../session.js';
import { counted } from '../words.js';

const MOST = 10;

/** The first of the profiles that name a group. The table of profiles has the rest. */
export function Members({ title, filter }: { title: string; filter: FilterJson }): VNode {
  const { fleet } = useSession().api;
  const loaded = useLoaded(() => fleet.profiles({ ...filter, limit: MOST }), [], ON_ANY_CHANGE);
  const total = loaded.value?.total ?? 0;
  const all = total > 0 && <a href={linkToPage('profiles', routeOf(filter))}>{counted(total, 'profile')}</a>;
  return (
    <Card title={title} action={all}>
      <Awaited loaded={loaded}>
        {({ items }) => (
          <ul class="rows">
            {items.map(({ document, user, name, service }) => (
              <li key={document}>
                <div>
                  <a href={linkTo({ document })}>
                    <bdi>{name ?? user}</bdi>
                  </a>
                  {name && <small>{user}</small>}
                </div>
                <span class="badge">{TITLES[service]}</span>
              </li>
            ))}
            {items.length === 0 && <li class="quiet">No profile</li>}
            {total > items.length && <li class="quiet">and {counted(total - items.length, 'more profile')}</li>}
          </ul>
        )}
      </Awaited>
    </Card>
  );
}
