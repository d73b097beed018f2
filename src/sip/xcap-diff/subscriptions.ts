import type { Caller } from '../../access/caller.js';
import type { News } from '../../documents/subscriptions/changes.js';
import { joined } from '../../runtime/joined.js';
import { unavailable } from '../message/rejection.js';
import type { SipLimits } from '../settings.js';
import type { View } from './resources.js';
import type { Subscription } from './subscription.js';

/** Sets by key, each in the order in which its members were last added. Most have one member, and need no `Set`. */
class Index {
  readonly #sets = new Map<string, Subscription | Set<Subscription>>();

  at(key: string): Iterable<Subscription> {
    const members = this.#sets.get(key);
    return members instanceof Set ? members : members ? [members] : [];
  }

  sizeAt(key: string): number {
    const members = this.#sets.get(key);
    return members instanceof Set ? members.size : members ? 1 : 0;
  }

  add(key: string, subscription: Subscription): void {
    const members = this.#sets.get(key);
    if (members instanceof Set) members.add(subscription);
    else this.#sets.set(key, members ? new Set([members, subscription]) : subscription);
  }

  delete(key: string, subscription: Subscription): void {
    const members = this.#sets.get(key);
    const isEmptied =
      members instanceof Set ? members.delete(subscription) && members.size === 0 : members === subscription;
    if (isEmptied) this.#sets.delete(key);
  }
}

/** The subscriptions of this node, by tag, by caller and by key. One counts until its last NOTIFY is over. */
export class Subscriptions {
  readonly #byTag = new Map<string, { subscription: Subscription; view: View | undefined }>();
  readonly #byKey = new Index();
  readonly #active = new Index();
  readonly #ending = new Index();
  #announcements = 0;

  constructor(private readonly limits: SipLimits) {}

  get size(): number {
    return this.#byTag.size;
  }

  /** Grows with each call of `concerned`, so that one who reads before being filed can tell what they missed. */
  get announcements(): number {
    return this.#announcements;
  }

  all(): Subscription[] {
    return [...this.#byTag.values()].map(({ subscription }) => subscription);
  }

  withTag(tag: string): Subscription | undefined {
    return this.#byTag.get(tag)?.subscription;
  }

  /** Those that a change may concern; without news, all. */
  concerned(news: News | undefined): Iterable<Subscription> {
    this.#announcements++;
    return news ? new Set([...news.keys].flatMap((key) => [...this.#byKey.at(key)])) : this.all();
  }

  /** `waiting` more have been let in, and are not filed yet. */
  requireRoom(caller: Caller, waiting: number): void {
    const limit = this.limits.subscriptions;
    const replaces = this.#active.sizeAt(caller.name) >= this.#limitOf(caller);
    if (this.size + waiting < limit || replaces) return;
    throw unavailable(`This node holds ${limit} subscriptions (sip.limits.subscriptions).`, 60);
  }

  /** A radio cannot end the dialogs that it has forgotten, so the one that was refreshed longest ago makes room. */
  trim(caller: Caller): void {
    const limit = this.#limitOf(caller);
    const excess = (index: Index): Subscription | undefined => {
      const [oldest] = index.sizeAt(caller.name) > limit ? index.at(caller.name) : [];
      return oldest;
    };
    for (let oldest; (oldest = excess(this.#active));) oldest.end('replaced');
    // Nor can one caller fill the node with those whose last NOTIFY nobody answers.
    for (let oldest; (oldest = excess(this.#ending));) oldest.drop();
  }

  /** Files a subscription as it is now. */
  file(subscription: Subscription): void {
    const { view, terms } = subscription;
    const { tag } = terms.dialog;
    const filed = this.#byTag.get(tag);
    if (filed && filed.subscription !== subscription) return;
    for (const key of keysOf(filed?.view)) this.#byKey.delete(key, subscription);
    for (const index of [this.#active, this.#ending]) index.delete(terms.subscriber, subscription);
    if (subscription.isGone) {
      this.#byTag.delete(tag);
      return;
    }
    this.#byTag.set(tag, { subscription, view });
    for (const key of keysOf(view)) this.#byKey.add(key, subscription);
    (subscription.isActive ? this.#active : this.#ending).add(terms.subscriber, subscription);
  }

  #limitOf({ role }: Caller): number {
    return role === 'user' ? this.limits.subscriptionsPerUser : this.limits.subscriptionsPerServer;
  }
}

function keysOf(view: View | undefined): string[] {
  return view ? joined([...view.named, ...view.folders], ({ key, otherKeys }) => [key, ...otherKeys]) : [];
}
