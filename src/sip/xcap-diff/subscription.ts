import type { Logger } from 'pino';
import type { Authenticator } from '../../access/authenticator.js';
import { Denied } from '../../access/denied.js';
import type { News } from '../../documents/subscriptions/changes.js';
import type { Holding } from '../../documents/subscriptions/holding.js';
import type { Ledger } from '../../documents/subscriptions/ledger.js';
import { messageOf, StoreUnavailable } from '../../runtime/errors.js';
import type { Outcome } from '../client-transactions.js';
import { isSameHop } from '../next-hop.js';
import type { Flight, Sender } from '../sender.js';
import type { SipSettings } from '../settings.js';
import { isNews, REASONS, type Cause, type Ending } from './endings.js';
import { backOff, describe, fateOf } from './fate.js';
import { bytesOf, narrowed, notifyOf, wayOf, type Way } from './notify.js';
import type { View } from './resources.js';
import type { Terms } from './terms.js';
import type { Watch } from './watch.js';

// The store, the lease and an issuer's keys come back for all at once, and cost no lookup or connection to ask for.
const LONGEST_PUT_OFF_MS = 3000;
// How long after its expiry a subscriber still cares to hear of it.
export const LAST_WORD_MS = 30_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface SubscriptionParts {
  readonly settings: SipSettings;
  readonly log: Logger;
  readonly authenticator: Authenticator;
  readonly ledger: Ledger;
  readonly xcapRoot: (localHost: string) => string;
  /** Judges stored terms under today's settings. */
  readonly reopen: (terms: Terms, holding: Holding) => Promise<Watch | Cause>;
  /** Its view has changed, it has begun to end, or it is gone. */
  readonly onChange: (subscription: Subscription) => void;
  readonly onEnd: (cause: Cause) => void;
  readonly onPutOff: (cause: string) => void;
}

/** Sends the NOTIFYs of one dialog, one at a time (RFC 5875 §4.7). */
export class Subscription {
  #terms: Terms;
  #way: Way;
  /** Absent until stored terms are reopened, and once the subscriber is to learn no more. */
  #watch: Watch | undefined;
  /** The dialog has another process's address. */
  #isAway = true;
  #ending: Ending | undefined;
  #flight: Flight | undefined;
  #isBusy = false;
  #isGone = false;
  #failures = 0;
  #quietUntil = 0;
  #retryAt = 0;
  #expiry: NodeJS.Timeout | undefined;
  #pause: NodeJS.Timeout | undefined;

  constructor(
    readonly holding: Holding,
    terms: Terms,
    private readonly sender: Sender,
    private readonly parts: SubscriptionParts,
  ) {
    this.#terms = terms;
    this.#way = wayOf(terms, parts.settings.limits);
  }

  get terms(): Terms {
    return this.#terms;
  }

  get view(): View | undefined {
    return this.#watch?.view;
  }

  get isActive(): boolean {
    return !this.#ending && !this.#isGone;
  }

  get isGone(): boolean {
    return this.#isGone;
  }

  /** After each SUBSCRIBE, the first too: sends the full state. */
  renew(terms: Terms, watch: Watch, isLast: boolean): void {
    const [old, { target, nextHop }] = [this.#terms.dialog, terms.dialog];
    if (target !== old.target || !isSameHop(nextHop, old.nextHop)) {
      // RFC 3261 §12.2.2: nobody is left at the old place to answer.
      this.#flight?.abandon();
      this.#way = wayOf(terms, this.parts.settings.limits);
    }
    [this.#terms, this.#watch, this.#isAway] = [terms, watch, false];
    nextHop.flow?.keepUntil?.(terms.expires);
    if (isLast) this.#beginToEnd({ cause: 'unsubscribed' });
    this.start();
  }

  /** Alone, it takes up a subscription that was stored. */
  start(): void {
    clearTimeout(this.#expiry);
    if (!this.#ending) this.#expiry = setTimeout(() => this.end('expired'), this.#terms.expires - Date.now());
    this.parts.onChange(this);
    this.#hurry();
  }

  /** Without news, anything may have changed. */
  changed(news?: News): void {
    this.#watch?.mark(news);
    if (!this.#pause) this.#wake();
  }

  /** Ends it if the key of its token has been withdrawn. Rejects if that cannot be found out. */
  async review(): Promise<void> {
    const { proof } = this.#terms;
    await this.parts.authenticator.vouch(proof).catch((error: unknown) => {
      if (!(error instanceof Denied) || error.denial === 'identity-server-unavailable') throw error;
      if (proof === this.#terms.proof) this.end('credentials');
    });
  }

  /** The last NOTIFY has no body, because access may have ended. */
  end(cause: Cause, retryAfter?: number): void {
    if (this.#isGone) return;
    this.#beginToEnd({ cause, retryAfter });
    this.#watch = undefined;
    if (!REASONS[cause]) {
      this.drop();
      return;
    }
    // Content that is no longer theirs is not sent again.
    if (cause === 'credentials') this.#flight?.abandon();
    this.parts.onChange(this);
    this.#hurry();
  }

  /** Removes it without another word. */
  drop(): void {
    this.parts.ledger.remove(this.holding);
    this.leave();
  }

  /** Sends no more, and leaves it in the store. */
  leave(): void {
    this.#isGone = true;
    this.#watch = undefined;
    clearTimeout(this.#expiry);
    clearTimeout(this.#pause);
    this.#flight?.abandon();
    this.parts.onChange(this);
  }

  #beginToEnd(ending: Ending): void {
    if (this.#ending) return;
    this.#ending = ending;
    clearTimeout(this.#expiry);
    const { subscriber, dialog } = this.#terms;
    this.parts.log.info({ caller: subscriber, address: dialog.source, cause: ending.cause }, 'subscription ended');
    this.parts.onEnd(ending.cause);
  }

  #hurry(): void {
    this.#retryAt = this.#failures = 0;
    this.#wake();
  }

  #wake(): void {
    clearTimeout(this.#pause);
    this.#pause = undefined;
    if (this.#isBusy) return;
    this.#isBusy = true;
    void this.#work();
  }

  async #work(): Promise<void> {
    while (!this.#isGone) {
      const watch = this.#watch;
      const wait = this.#timeFor(watch) - performance.now();
      if (wait > 0) {
        this.#isBusy = false;
        if (wait < Infinity) this.#pause = setTimeout(() => this.#wake(), Math.min(LONGEST_TIMER_MS, Math.ceil(wait)));
        return;
      }
      try {
        await (this.#isAway || !(watch ?? this.#ending) ? this.#reopen() : this.#notify(watch));
      } catch (error) {
        watch?.retract();
        this.#putOff(error);
      }
    }
  }

  // RFC 5875 §4.10. The full state neither waits for the interval nor begins one.
  #timeFor(watch: Watch | undefined): number {
    if (!watch) return this.#retryAt;
    return watch.isDue ? Math.max(this.#retryAt, watch.isUrgent ? 0 : this.#quietUntil) : Infinity;
  }

  async #reopen(): Promise<void> {
    const terms = this.#terms;
    const dialog = await this.sender.relocate(terms.dialog);
    const watch = this.#ending ? undefined : await this.parts.reopen(terms, this.holding);
    if (terms !== this.#terms) return;
    [this.#terms, this.#isAway] = [{ ...terms, dialog }, false];
    if (!watch || !this.isActive) return;
    if (typeof watch === 'string') {
      this.end(watch);
      return;
    }
    // This node could not take its refresh.
    if (dialog.local.port === undefined) {
      this.end('shutdown');
      return;
    }
    this.#watch = watch;
    this.parts.onChange(this);
  }

  async #notify(watch: Watch | undefined): Promise<void> {
    const { holding, parts } = this;
    const { ledger, settings } = parts;
    const terms = this.#terms;
    ledger.requireInForce();
    if (watch) await this.review();
    const { host } = terms.dialog.local;
    const xcapRoot = parts.xcapRoot(host);
    const beginsInterval = watch?.isUrgent === false;
    const { aim, limit } = this.#way;
    const frame = aim < Infinity ? bytesOf(notifyOf(terms, 0, undefined, { xcapRoot, reports: [] }), host) : 0;
    const reports = await watch?.next(Math.min(settings.limits.notifyBytes, aim - frame));
    if (watch && !reports) return;
    if (holding.mustBeKept && !(await ledger.keep(holding, 'same'))) {
      this.leave();
      return;
    }
    await ledger.catchUp();
    if (watch !== this.#watch || this.#isGone) return;
    ledger.requireInForce();

    const ending = watch?.isExhausted === false ? undefined : this.#ending;
    const request = notifyOf(terms, holding.nextSequence(), ending, reports && { xcapRoot, reports });
    const bytes = bytesOf(request, host);
    if (watch && bytes > limit) {
      this.end('too-large');
      return;
    }
    const began = performance.now();
    this.#flight = this.sender.send(terms.dialog, request, () => ledger.isInForce);
    const outcome = await this.#flight.outcome;
    this.#flight = undefined;
    if (!this.#conclude(watch, outcome, bytes)) return;
    if (ending) this.drop();
    else if (beginsInterval) this.#quietUntil = began + settings.notifyIntervalSeconds * 1000;
  }

  /** True if the NOTIFY was delivered, and nothing has taken its place. */
  #conclude(watch: Watch | undefined, outcome: Outcome, bytes: number): boolean {
    const fate = fateOf(outcome);
    if (fate === 'refused') this.end(fate);
    // What has been renewed or ended meanwhile starts afresh.
    if (watch !== this.#watch || this.#isGone) return false;
    if (fate === 'delivered') {
      watch?.delivered();
      this.#failures = 0;
    } else if (fate === 'unanswered' && this.parts.ledger.isInForce) {
      // A node that has lost its lease may not have waited as it should.
      this.end(fate);
    } else {
      if (fate === 'returned') watch?.retract();
      else watch?.lost();
      this.#retryAfter(outcome, bytes);
    }
    return fate === 'delivered';
  }

  #putOff(error: unknown): void {
    this.parts.onPutOff(messageOf(error));
    const longest = error instanceof StoreUnavailable || error instanceof Denied ? LONGEST_PUT_OFF_MS : Infinity;
    this.#retryAt =
      performance.now() + Math.min(longest, backOff(++this.#failures, this.parts.settings.roundTripSeconds));
    if (this.#ending && Date.now() > this.#terms.expires + LAST_WORD_MS) this.drop();
  }

  #retryAfter(outcome: Outcome, bytes: number): void {
    const { settings, log } = this.parts;
    const { subscriber, dialog, expires } = this.#terms;
    const { aim } = this.#way;
    this.#way = narrowed(this.#way, outcome, bytes, settings.limits);
    const wait = backOff(++this.#failures, settings.roundTripSeconds, outcome);
    const isNarrower = this.#way.aim < aim;
    if (this.#ending && !isNarrower && !(isNews(this.#ending) && Date.now() + wait < expires)) {
      this.drop();
      return;
    }
    // RFC 3261 §12.2.2: the answer to a CSeq that is too low, as it can be after a restore of the store.
    if ('status' in outcome && outcome.status === 500 && this.#failures > 1) this.holding.skipRange();
    this.#retryAt =
      isNarrower && 'failure' in outcome && outcome.failure === 'oversized' ? 0 : performance.now() + wait;
    const fields = { caller: subscriber, address: dialog.source, cause: describe(outcome) };
    log[this.#failures === 1 ? 'info' : 'debug'](fields, 'NOTIFY failed, and will be tried again');
  }
}
