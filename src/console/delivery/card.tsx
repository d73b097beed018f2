import type { VNode } from 'preact';
import type { DeliveryJson } from '../../http/api/fleet/shapes.js';
import { useLoaded } from '../api/use-loaded.js';
import { Awaited } from '../controls/awaited.js';
import { Card } from '../controls/card.js';
import { useSession } from '../session.js';
import { timeInWords } from '../words.js';
import { DELIVERY_EVERY_MS, DeliveryBadge } from './bar.js';
import { DeliveryCaveat } from './caveat.js';

/** Whether the owner of a stored profile has it. */
export function DeliveryCard({ document, etag }: { document: string; etag: string }): VNode {
  const { fleet } = useSession().api;
  const loaded = useLoaded(() => fleet.delivery({ document }), [etag], { everyMs: DELIVERY_EVERY_MS });
  const delivery = loaded.isStale ? undefined : loaded.value?.items[0];
  return (
    <Card title="Delivery" action={delivery && <DeliveryBadge state={delivery.state} />}>
      <Awaited loaded={loaded}>{() => delivery && <p>{deliveryInWords(delivery)}</p>}</Awaited>
      <DeliveryCaveat />
    </Card>
  );
}

function deliveryInWords({ fetched, notified, lastFetch }: DeliveryJson): string {
  if (fetched) {
    const again = lastFetch && lastFetch > fetched ? `, and last on ${timeInWords(lastFetch)}` : '';
    return `Its owner fetched the stored version on ${timeInWords(fetched)}${again}.`;
  }
  const told = notified ? `Its owner was notified of the stored version on ${timeInWords(notified)}. ` : '';
  return (
    told +
    (lastFetch
      ? `Its owner last fetched it on ${timeInWords(lastFetch)}, before the latest change.`
      : 'No fetch by its owner is on record.')
  );
}
