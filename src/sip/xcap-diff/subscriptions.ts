import type { Caller } from '../../access/caller.js';
import { collectionPath, type Collection } from '../../xcap/address.js';
import { Rejection, unavailable } from '../message/rejection.js';
import type { SipLimits } from '../settings.js';
import type { Subscription } from './subscription.js';
import type { Terms } from './terms.js';

/** The subscriptions of this node, by dialog, by caller and by collection. One counts until its last NOTIFY is over. */
export class Subscriptions {
  readonly #byDialog = new Map<string, Subscription>();
  readonly #countByCaller = new Map<string, number>();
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
    if ((this.#countByCaller.get(caller.name) ?? 0) >= limits[setting]) {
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
    this.#count(terms, 1);
    for (const key of keysOf(terms)) this.#byKey.set(key, (this.#byKey.get(key) ?? new Set()).add(subscription));
    subscription.renew(terms);
  }

  delete(subscription: Subscription): void {
    if (!this.#byDialog.delete(subscription.terms.dialog.id)) return;
    this.#count(subscription.terms, -1);
    for (const key of keysOf(subscription.terms)) {
      const members = this.#byKey.get(key);
      if (members?.delete(subscription) && members.size === 0) this.#byKey.delete(key);
    }
  }

  #count({ view: { caller } }: Terms, step: number): void {
    const count = (this.#countByCaller.get(caller.name) ?? 0) + step;
    if (count > 0) this.#countByCaller.set(caller.name, count);
    else this.#countByCaller.delete(caller.name);
  }
}

function keysOf({ view: { named, folders } }: Terms): string[] {
  return [
    ...named.map(({ address }) => collectionPath(address)),
    ...folders.map(({ auid, xui }) => (xui === undefined ? auid : collectionPath({ auid, xui }))),
  ];
}
