import type { VNode } from 'preact';
import type { DeliveryJson } from '../../http/api/fleet/shapes.js';
import { addressOf } from '../address.js';
import { useLoaded } from '../api/use-loaded.js';
import { Awaited } from '../controls/awaited.js';
import { PAGE_SIZE, Pager } from '../controls/pager.js';
import { Time } from '../controls/time.js';
import { linkTo } from '../route.js';
import { useSession } from '../session.js';
import { usageInWords } from '../words.js';
import { DELIVERY_EVERY_MS, STATES } from './bar.js';

interface Props {
  readonly changeset: number;
  readonly state: DeliveryJson['state'];
  readonly offset: number;
}

/** Who has a change, or has not got it yet. */
export function DeliveryList({ changeset, state, offset }: Props): VNode {
  const { fleet } = useSession().api;
  const loaded = useLoaded(() => fleet.delivery({ changeset, state, offset, limit: PAGE_SIZE }), [state, offset], {
    everyMs: DELIVERY_EVERY_MS,
  });
  return (
    <Awaited loaded={loaded}>
      {({ items, total }) => (
        <>
          {total === 0 ? (
            <p class="quiet">No profile of this change is {state}.</p>
          ) : (
            <table aria-label={`${STATES[state].label} profiles`} aria-busy={loaded.isStale}>
              <thead>
                <tr>
                  <th>User</th>
                  <th>Document</th>
                  <th>Notified</th>
                  <th>{state === 'fetched' ? 'Fetched' : 'Last fetch of an earlier version'}</th>
                </tr>
              </thead>
              <tbody>
                {items.map(({ document, user, name, notified, fetched, lastFetch }) => {
                  const fetchTime = fetched ?? lastFetch;
                  return (
                    <tr key={document}>
                      <td>
                        <a href={linkTo({ document })}>
                          <bdi>{name ?? user}</bdi>
                        </a>
                        {name && <small>{user}</small>}
                      </td>
                      <td>{usageInWords(addressOf(document).auid)}</td>
                      <td>{notified ? <Time of={notified} /> : <span class="quiet">No</span>}</td>
                      <td>{fetchTime ? <Time of={fetchTime} /> : <span class="quiet">Never</span>}</td>
                    </tr>
                  );
                })}
              </tbody>
            </table>
          )}
          <Pager offset={offset} total={total} />
        </>
      )}
    </Awaited>
  );
}
