import type { VNode } from 'preact';
import type { DeliveryCounts } from '../../http/api/fleet/shapes.js';
import { figure } from '../words.js';

export const DELIVERY_EVERY_MS = 2000;

export const STATES = {
  fetched: { label: 'Fetched', tone: 'good' },
  notified: { label: 'Notified', tone: 'accent' },
  pending: { label: 'Pending', tone: '' },
} as const;

export function DeliveryBadge({ state }: { state: keyof typeof STATES }): VNode {
  return <span class={`badge ${STATES[state].tone}`}>{STATES[state].label}</span>;
}

/** How far a changeset has arrived. Only a fetch counts as progress. */
export function DeliveryBar({ counts }: { counts: DeliveryCounts | undefined }): VNode {
  const { fetched = 0, notified = 0, pending = 0 } = counts ?? {};
  const total = fetched + notified + pending;
  if (total === 0) return <small>No profile to deliver</small>;
  const words = `${figure(fetched)} of ${figure(total)} fetched${notified > 0 ? `, ${figure(notified)}\u00a0notified` : ''}`;
  return (
    <div class="delivery">
      <div
        role="progressbar"
        aria-label="Delivery"
        aria-valuemin={0}
        aria-valuemax={total}
        aria-valuenow={fetched}
        aria-valuetext={words}
      >
        {/* Each part that is not empty has a least width, so that one radio in thousands still shows. */}
        {fetched > 0 && <span class="good" style={{ flexGrow: fetched }} />}
        {notified > 0 && <span class="accent" style={{ flexGrow: notified }} />}
        {pending > 0 && <span style={{ flexGrow: pending }} />}
      </div>
      <small>{words}</small>
    </div>
  );
}
