import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { messageOf } from '../../runtime/errors.js';
import { gather } from '../../store/gather.js';
import type { Sql } from '../../store/sql.js';
import {
  beat,
  movesFrom,
  retire,
  tidyNotifiers,
  type Move,
  type Notifier,
} from '../../store/subscriptions/notifiers.js';

const BEAT_MS = 500;
// A node notifies for so long after it began a beat, and others wait longer after they saw it. No clocks are compared.
const LEASE_MS = 3000;
const DEAD_AFTER_MS = 3500;

/** Why a node's memory may differ from the store: it was taken for dead, or the store has gone back in time. */
export type Doubt = 'retired' | 'rewound';

export interface LeaseParts {
  readonly sql: Sql;
  readonly node: string;
  readonly log: Logger;
  readonly onDoubt: (doubt: Doubt) => void;
  readonly onMove: (move: Move) => void;
  /** After each beat, with the retired nodes that still hold subscriptions. */
  readonly onBeat: (dead: readonly string[]) => void;
}

/** A node's right to notify on a store that it shares, and its watch over the other nodes. */
export class Lease {
  /** Learns of the subscriptions that other nodes have taken until now. Callers share a query. */
  readonly catchUp = gather((callers: readonly undefined[]) => this.#readMoves().then(() => callers), { linger: true });
  readonly #stop = new AbortController();
  #running = Promise.resolve();
  #self: Notifier | undefined;
  #renewed = { monotonic: -Infinity, wall: -Infinity };
  #seen = new Map<string, { beat: number; since: number }>();
  #moves: Move[] = [];
  #isFailing = false;

  constructor(private readonly parts: LeaseParts) {}

  /** By both clocks, because the monotonic one stands still while a machine is suspended. */
  get isValid(): boolean {
    const { monotonic, wall } = this.#renewed;
    return performance.now() - monotonic < LEASE_MS && Date.now() - wall < LEASE_MS;
  }

  /** Whether the other nodes know of this one. */
  get hasJoined(): boolean {
    return this.#self !== undefined;
  }

  /** Resolves after the first attempt, or a while, and goes on trying. */
  async start(): Promise<void> {
    const { signal } = this.#stop;
    const first = this.#attempt();
    this.#running = first.then(async () => {
      while (await sleep(BEAT_MS, true, { signal }).catch(() => false)) await this.#attempt();
    });
    await Promise.race([first, sleep(LEASE_MS, undefined, { ref: false })]);
  }

  /** Lets the others take over without waiting. */
  async leave(): Promise<void> {
    this.#stop.abort();
    await this.#running;
    await retire(this.parts.sql, this.parts.node);
  }

  stop(): void {
    this.#stop.abort();
  }

  async #attempt(): Promise<void> {
    try {
      await this.#beat();
      this.#isFailing = false;
    } catch (error) {
      if (!this.#isFailing) this.parts.log.warn({ cause: messageOf(error) }, 'lease on subscriptions not renewed');
      this.#isFailing = true;
    }
  }

  async #beat(): Promise<void> {
    const { sql, node, log, onDoubt, onBeat } = this.parts;
    if (!this.#self) await tidyNotifiers(sql);
    const began = { monotonic: performance.now(), wall: Date.now() };
    const notifiers = await beat(sql, node, this.#moves);
    const [before, self] = [this.#self, notifiers.find(({ id }) => id === node)];
    if (before && self && self.beat <= before.beat) onDoubt('rewound');
    else if (before && self?.deaths !== before.deaths) onDoubt('retired');
    // What kept this node from the store may have kept the others too, so they get their time anew.
    if (!this.isValid) this.#seen.clear();
    [this.#self, this.#renewed] = [self, began];

    const others = notifiers.filter(({ id }) => id !== node);
    const dead = others.filter(({ retired }) => retired !== null).map(({ id }) => id);
    for (const { id, beat: last } of this.#silentAmong(others)) {
      if (!(await retire(sql, id, last))) continue;
      log.warn({ node: id }, 'another node has fallen silent; taking over its subscriptions');
      dead.push(id);
    }
    onBeat(dead);
    await this.catchUp(undefined);
  }

  #silentAmong(others: readonly Notifier[]): Notifier[] {
    const now = performance.now();
    const living = others.filter(({ retired }) => retired === null);
    const sightings = living.map(({ id, beat: count }) => {
      const last = this.#seen.get(id);
      return [id, last?.beat === count ? last : { beat: count, since: now }] as const;
    });
    this.#seen = new Map(sightings);
    return living.filter(({ id }) => now - (this.#seen.get(id)?.since ?? now) >= DEAD_AFTER_MS);
  }

  async #readMoves(): Promise<void> {
    this.#moves = await movesFrom(this.parts.sql, this.parts.node);
    for (const move of this.#moves) this.parts.onMove(move);
  }
}
