import type { VNode } from 'preact';
import type { ChangesetDetail } from '../../http/api/fleet/shapes.js';
import { ON_ANY_CHANGE, useLoaded } from '../api/use-loaded.js';
import { Awaited } from '../controls/awaited.js';
import { Card } from '../controls/card.js';
import { Page } from '../controls/page.js';
import { PAGE_SIZE, Pager } from '../controls/pager.js';
import { DELIVERY_EVERY_MS, DeliveryBar, STATES } from '../delivery/bar.js';
import { DeliveryCaveat } from '../delivery/caveat.js';
import { DeliveryList } from '../delivery/list.js';
import { linkHere, linkToPage, offsetOf, type Route } from '../route.js';
import { useSession } from '../session.js';
import { authorInWords, counted, figure, timeInWords } from '../words.js';
import { ChangedDocument } from './changed-document.js';
import { UndoButton } from './undo-button.js';

const LISTS = ['pending', 'notified', 'fetched'] as const;

export function ChangesetPage({ id, route }: { id: string; route: Route }): VNode {
  const { api, mayWrite } = useSession();
  const offset = route.state ? 0 : offsetOf(route);
  const loaded = useLoaded(() => api.fleet.changeset({ id, offset, limit: PAGE_SIZE }), [offset], ON_ANY_CHANGE);
  const { value: changeset } = loaded;
  return (
    <Page
      title={changeset?.message || `Changeset ${id}`}
      lead={
        changeset &&
        `Changeset ${id} · ${counted(changeset.documents, 'document')} · ${timeInWords(changeset.time)} · by ${authorInWords(changeset.caller)}`
      }
      back={['All changes', linkToPage('changes')]}
      actions={mayWrite && changeset && <UndoButton changeset={changeset} />}
    >
      <Awaited loaded={loaded}>{(detail) => <Changeset changeset={detail} route={route} />}</Awaited>
    </Page>
  );
}

function Changeset({ changeset, route }: { changeset: ChangesetDetail; route: Route }): VNode {
  const { fleet } = useSession().api;
  const { id, documents, items } = changeset;
  const polled = useLoaded(() => fleet.delivery({ changeset: id, limit: 0 }), [], { everyMs: DELIVERY_EVERY_MS });
  const counts = polled.value?.counts ?? changeset.delivery;
  const state = LISTS.find((name) => name === route.state);
  const offset = offsetOf(route);
  const isOvertaken = items.some(({ changedSince }) => changedSince);
  return (
    <>
      <Card title="Delivery">
        <div class="large">
          <Awaited loaded={{ ...polled, value: counts }}>{() => <DeliveryBar counts={counts} />}</Awaited>
        </div>
        <DeliveryCaveat />
        {isOvertaken && <small> Some documents have changed since, and count by their current version.</small>}
      </Card>
      <nav class="tabs" aria-label="Lists">
        <a href={linkHere({ state: '', offset: '' })} aria-current={state ? undefined : 'page'}>
          Differences <span class="badge">{figure(documents)}</span>
        </a>
        {LISTS.map((name) => (
          <a href={linkHere({ state: name, offset: '' })} aria-current={name === state ? 'page' : undefined}>
            {STATES[name].label} <span class={`badge ${STATES[name].tone}`}>{figure(counts[name])}</span>
          </a>
        ))}
      </nav>
      <div class="card" key={state}>
        {state ? (
          <DeliveryList changeset={id} state={state} offset={offset} />
        ) : (
          <>
            {items.map((item, position) => (
              <ChangedDocument
                key={item.document}
                changeset={id}
                item={item}
                startsOpen={offset + position === 0 && item.effect === 'changed'}
              />
            ))}
            <Pager offset={offset} total={documents} />
          </>
        )}
      </div>
    </>
  );
}
