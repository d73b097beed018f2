import type { Caller } from '../../access/caller.js';
import { collectionPath, type Collection } from '../../xcap/address.js';
import { Rejection, unavailable } from '../message/rejection.js';
import type { SipLimits } from '../settings.js';
import type { Subscription } from './subscription.js';
import type { Terms } from './terms.js';

/** The subscriptions of this node, by dialog, by caller and by collection. One counts until its last NOTIFY is over. */
export class Subscriptions {
  readonly #byDialog = new Map<string, Subscription>();
  readonly #byKey = new Map<string, Set<Subscription>>();

  constructor(private readonly limits: SipLimits) {}

  get size(): number {
    return this.#byDialog.size;
  }

  all(): Subscription[] {
    return [...this.#byDialog.values()];
  }

  inDialog(id: string): Subscription | undefined {
    return this.#byDialog.get(id);
  }

  /** Those that a change in this collection may concern. */
  following(collection: Collection): Subscription[] {
    return [collectionPath(collection), collection.auid].flatMap((key) => [...(this.#byKey.get(key) ?? [])]);
  }

  requireRoomFor(caller: Caller): void {
    const { limits } = this;
    const setting = caller.role === 'user' ? 'subscriptionsPerUser' : 'subscriptionsPerServer';
    if ((this.#byKey.get(callerKey(caller))?.size ?? 0) >= limits[setting]) {
      const message = `A caller has at most ${limits[setting]} subscriptions (sip.limits.${setting}). End one first.`;
      throw new Rejection(403, message);
    }
    if (this.size >= limits.subscriptions) {
      throw unavailable(`This node holds ${limits.subscriptions} subscriptions (sip.limits.subscriptions).`, 60);
    }
  }

  /** Adds a subscription, or files it anew, and has it send the full state. */
  renew(subscription: Subscription, terms: Terms): void {
    this.delete(subscription);
    this.#byDialog.set(terms.dialog.id, subscription);
    for (const key of keysOf(terms)) this.#byKey.set(key, (this.#byKey.get(key) ?? new Set()).add(subscription));
    subscription.renew(terms);
  }

  delete(subscription: Subscription): void {
    this.#byDialog.delete(subscription.terms.dialog.id);
    for (const key of keysOf(subscription.terms)) {
      const members = this.#byKey.get(key);
      if (members?.delete(subscription) && members.size === 0) this.#byKey.delete(key);
    }
  }
}

// No path holds a space.
const callerKey = ({ name }: Caller): string => `caller ${name}`;

function keysOf({ view: { caller, named, folders } }: Terms): string[] {
  return [
    callerKey(caller),
    ...named.map(({ address }) => collectionPath(address)),
    ...folders.map(({ auid, xui }) => (xui === undefined ? auid : collectionPath({ auid, xui }))),
  ];
}
