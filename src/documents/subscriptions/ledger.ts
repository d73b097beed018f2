import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { messageOf, StoreUnavailable } from '../../runtime/errors.js';
import type { Sql } from '../../store/sql.js';
import { CLAIMED_AT_ONCE, claimFrom, claimOwn } from '../../store/subscriptions/claim.js';
import { forgetNotifiers, impatient } from '../../store/subscriptions/notifiers.js';
import { anotherHolder, findSubscription, heldBy, type Stored } from '../../store/subscriptions/rows.js';
import type { Context } from '../context.js';
import { Holding, type Entry } from './holding.js';
import { Lease, type Doubt } from './lease.js';
import { Writer } from './writer.js';

const RETRY_MS = 500;
// Between two claims, for the answers to the NOTIFYs that each sets off.
const PAUSE_MS = 5;
const LEAVE_MS = 2000;

export interface LedgerParts {
  readonly documents: Context;
  /** Other processes may use the store at the same time. */
  readonly isShared: boolean;
  readonly log: Logger;
  /** This node has taken a subscription over, and owes it the full state. */
  readonly onAdopted: (holding: Holding, entry: Entry) => void;
  /** Another node has it now. */
  readonly onLost: (id: string) => void;
}

/** Which subscriptions this node holds. The store gives each to one node, and only that one may notify. */
export class Ledger {
  readonly #node = randomUUID();
  readonly #held = new Map<string, Holding>();
  readonly #sql: Sql;
  readonly #writer: Writer;
  readonly #lease: Lease | undefined;
  /** `unanswered` is a write that failed, and may have been stored all the same. */
  readonly #doubts = new Set<Doubt | 'unanswered'>();
  #dead: readonly string[] = [];
  #isAuditing = false;
  #isTending = false;
  #isAdopting = false;
  #isClosed = false;

  constructor(private readonly parts: LedgerParts) {
    const { documents, isShared, log } = parts;
    const [sql, node] = [isShared ? impatient(documents.store.sql) : documents.store.sql, this.#node];
    this.#sql = sql;
    const onFailure = (): void => {
      if (isShared) this.#doubts.add('unanswered');
    };
    this.#writer = new Writer({ sql, node, held: this.#held, onFailure });
    if (!isShared) return;
    this.#lease = new Lease({
      sql,
      node,
      log,
      onDoubt: (doubt) => this.#doubts.add(doubt),
      onMove: ({ subscription, turn }) => {
        const holding = this.#held.get(subscription);
        if (holding && holding.turn < turn) this.#lose(holding);
      },
      onBeat: (dead) => {
        this.#dead = dead;
        void this.#tend();
      },
    });
  }

  /** Whether a message may leave now. */
  get isInForce(): boolean {
    const isSure = !this.#isAuditing && !this.#doubts.has('retired') && !this.#doubts.has('rewound');
    return !this.#isClosed && (!this.#lease || (this.#lease.isValid && isSure));
  }

  requireInForce(): void {
    if (!this.isInForce) throw new StoreUnavailable('This node cannot be sure that it still holds its subscriptions.');
  }

  async join(): Promise<void> {
    await this.#lease?.start();
  }

  /** From now on, takes over what earlier processes and dead nodes have left. */
  adopt(): void {
    this.#isAdopting = true;
    void this.#tend();
  }

  /** Calls `onLost` for what refreshes have taken to other nodes until now. It reads, and commits nothing. */
  async catchUp(): Promise<void> {
    await this.#lease?.catchUp(undefined);
  }

  open(id: string): Holding {
    return new Holding(id, this.#writer.writeBehind);
  }

  /** A subscription that this node does not hold, until it keeps it. */
  async find(id: string): Promise<Holding | undefined> {
    if (this.#writer.hasEnded(id)) return undefined;
    const stored = await findSubscription(this.#sql, id);
    return stored && new Holding(id, this.#writer.writeBehind, { claimed: false, ...stored });
  }

  /** Stores a subscription as this node's. False if another node has written it since this one read it. */
  async keep(holding: Holding, entry: Entry | 'same'): Promise<boolean> {
    if (this.#isClosed || this.#lease?.hasJoined === false)
      throw new StoreUnavailable('This node takes no subscriptions.');
    const isKept = await this.#writer.keep(holding, entry);
    if (!isKept) this.#lose(holding);
    return isKept;
  }

  remove(holding: Holding): void {
    this.#writer.remove(holding);
  }

  /** Leaves the subscriptions to other nodes, or to the next start. They get them also if this fails, only later. */
  async close(): Promise<void> {
    this.#isClosed = true;
    const left = this.#writer.close().then(() => this.#lease?.leave());
    await Promise.race([left, sleep(LEAVE_MS, undefined, { ref: false })]).catch((error: unknown) => {
      this.parts.log.warn({ cause: messageOf(error) }, 'subscriptions not handed over');
    });
    this.#lease?.stop();
  }

  #lose(holding: Holding): void {
    if (this.#writer.drop(holding)) this.parts.onLost(holding.id);
  }

  async #tend(): Promise<void> {
    if (this.#isTending) return;
    this.#isTending = true;
    try {
      while (!this.#isClosed && (await this.#step())) await sleep(PAUSE_MS);
    } catch (error) {
      // A claim may have been stored, though its answer did not come.
      this.#doubts.add('unanswered');
      this.parts.log.warn({ cause: messageOf(error) }, 'subscriptions not taken over yet');
      if (!this.#lease) setTimeout(() => void this.#tend(), RETRY_MS).unref();
    }
    this.#isTending = false;
  }

  /** False when nothing is left to do. */
  async #step(): Promise<boolean> {
    if (this.#doubts.size > 0) return this.#audit().then(() => true);
    if (!this.#isAdopting) return false;
    const dead = this.#lease ? this.#dead[0] : await anotherHolder(this.#sql, this.#node);
    if (dead === undefined) return false;
    if ((await this.#claim(() => claimFrom(this.#sql, this.#node, dead))) > 0) return true;
    this.#dead = this.#dead.filter((other) => other !== dead);
    // A copy of a shared store has the rows of nodes that seem to be alive.
    if (!this.#lease) await forgetNotifiers(this.#sql);
    return true;
  }

  #claim(claim: () => Promise<Stored[]>): Promise<number> {
    return this.#writer.inTurn(async () => {
      const claimed = this.#isClosed ? [] : await claim();
      for (const stored of claimed) {
        const stale = this.#held.get(stored.id);
        if (stale) this.#lose(stale);
        const holding = new Holding(stored.id, this.#writer.writeBehind, { claimed: true, ...stored });
        this.#held.set(stored.id, holding);
        this.parts.onAdopted(holding, stored);
      }
      if (claimed.length > 0) this.parts.log.info({ count: claimed.length }, 'subscriptions taken over');
      return claimed.length;
    });
  }

  /** Brings the memory and the store to agree. After a rewind the memory is the newer of the two, and else the store. */
  async #audit(): Promise<void> {
    const doubts = new Set(this.#doubts);
    this.#isAuditing = !this.isInForce;
    this.#doubts.clear();
    try {
      if (doubts.has('rewound')) {
        const all = [...this.#held.values()];
        await Promise.all(all.map((holding) => (holding.distrustStore(), this.keep(holding, 'same'))));
      }
      const strays = await this.#writer.inTurn(async () => {
        const own = new Set(await heldBy(this.#sql, this.#node));
        const taken = doubts.has('retired') ? [...this.#held.values()].filter(({ id }) => !own.has(id)) : [];
        for (const holding of taken) this.#lose(holding);
        return [...own].filter((id) => this.#isStray(id));
      });
      while (strays.length > 0) {
        const some = strays.splice(0, CLAIMED_AT_ONCE);
        await this.#claim(() =>
          claimOwn(
            this.#sql,
            this.#node,
            some.filter((id) => this.#isStray(id)),
          ),
        );
      }
    } catch (error) {
      for (const doubt of doubts) this.#doubts.add(doubt);
      throw error;
    } finally {
      this.#isAuditing = false;
    }
  }

  #isStray(id: string): boolean {
    return !this.#held.has(id) && !this.#writer.hasEnded(id);
  }
}
