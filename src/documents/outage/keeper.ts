import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { messageOf } from '../../runtime/errors.js';
import type { Copy, CopyState } from '../../store/outage/copy.js';
import { comparePage, FIRST, refresh } from '../../store/outage/refresh.js';
import type { Store } from '../../store/store.js';
import type { Address } from '../../xcap/address.js';
import { changesAfter, cursorAt, FeedGap, idOf, latest, parseId, type Cursor } from '../feed/cursor.js';

const PAGE = 500;
const CONFIRM_MS = 250;
// A recheck on another node replaces summaries with no word in the feed.
const COMPARE_MS = 300_000;

/** Keeps the outage copy in step with the store, and knows how old it is. */
export class Keeper {
  #state: CopyState;
  #cursor: Cursor | undefined;
  /** How far a comparison with the store has come. */
  #compared: Address | undefined = FIRST;
  #nextComparison = 0;
  #failure: string | undefined;
  readonly #noted: Address[] = [];
  readonly #waiting: (() => void)[] = [];
  #wake = (): void => undefined;
  #isStopped = false;
  readonly #running: Promise<void>;

  constructor(
    private readonly store: Store,
    private readonly copy: Copy,
    state: CopyState,
    private readonly log: Logger,
  ) {
    this.#state = state;
    this.#cursor = parseId(state.cursor ?? '');
    const unwatch = store.watch(() => this.#wake());
    this.#running = this.#run().finally(unwatch);
  }

  /** Milliseconds since the copy was last known to lack nothing; NaN if it never was, or the clock has been set back. */
  get age(): number {
    const age = Date.now() - (this.#state.confirmed ?? NaN);
    return age >= 0 ? age : NaN;
  }

  /** Has these documents copied again, although the feed does not name them. */
  note(addresses: readonly Address[]): void {
    for (const address of addresses) this.#noted.push(address);
    this.#wake();
  }

  /** Resolves once the copy has what is stored now, or after `ms`. */
  catchUp(ms: number): Promise<void> {
    if (this.#failure !== undefined || this.#state.cursor === undefined) return Promise.resolve();
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ms);
      this.#waiting.push(() => {
        clearTimeout(timer);
        resolve();
      });
      this.#wake();
    });
  }

  stop(): Promise<void> {
    this.#isStopped = true;
    this.#wake();
    return this.#running;
  }

  async #run(): Promise<void> {
    while (!this.#isStopped) {
      // Armed before the round, so that a commit during it is not missed.
      const news = new Promise<void>((resolve) => (this.#wake = resolve));
      const timer = setTimeout(this.#wake, CONFIRM_MS);
      try {
        const hasMore = await this.#round();
        this.#report(undefined);
        if (!hasMore) await news;
      } catch (error) {
        this.#report(messageOf(error));
        await sleep(CONFIRM_MS);
      }
      clearTimeout(timer);
    }
  }

  /** A page of the feed and a page of any comparison, so that neither holds up the other. Tells if there is more. */
  async #round(): Promise<boolean> {
    const { store, copy } = this;
    const [began, waiting, noted] = [Date.now(), this.#waiting.length, this.#noted.length];
    const page =
      this.#cursor && (await changesAfter(store, this.#cursor, PAGE).catch((error: unknown) => this.#gap(error)));
    if (!page) {
      await this.#save({ cursor: undefined });
      [this.#cursor, this.#compared] = [await latest(store), FIRST];
      return true;
    }
    const { changes, from } = page;
    await refresh(store.sql, copy, [...changes.map(({ address }) => address), ...this.#noted.slice(0, noted)]);
    this.#noted.splice(0, noted);
    const last = changes.at(-1);
    const cursor = (this.#cursor = last ? cursorAt(last) : from);

    const isAtEnd = changes.length < PAGE;
    if (this.#state.cursor !== undefined || !this.#compared) {
      if (isAtEnd && this.#state.confirmed === undefined) this.log.info('the outage copy is whole');
      await this.#save({ cursor: idOf(cursor), ...(isAtEnd && { confirmed: began }) });
    }
    if (isAtEnd) for (const resolve of this.#waiting.splice(0, waiting)) resolve();

    if (!this.#compared && began < this.#nextComparison) return !isAtEnd;
    this.#compared = await comparePage(store.sql, copy, this.#compared ?? FIRST);
    this.#nextComparison = Date.now() + COMPARE_MS;
    return true;
  }

  #gap(error: unknown): undefined {
    if (!(error instanceof FeedGap)) throw error;
    this.log.warn({ cause: error.message }, 'change feed lost; the outage copy will be compared with the store');
    return undefined;
  }

  async #save(changed: Partial<CopyState>): Promise<void> {
    const state = { ...this.#state, ...changed };
    await this.copy.apply({ state });
    this.#state = state;
  }

  #report(cause: string | undefined): void {
    if (this.#isStopped || (cause === undefined) === (this.#failure === undefined)) return;
    this.#failure = cause;
    if (cause === undefined) this.log.info('the outage copy follows the store again');
    else this.log.warn({ cause }, 'the outage copy no longer follows the store');
  }
}
