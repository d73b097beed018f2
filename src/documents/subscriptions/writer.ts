import { gather, inLanes } from '../../store/gather.js';
import type { Sql } from '../../store/sql.js';
import { writeSubscriptions, type Batch } from '../../store/subscriptions/write.js';
import type { Entry, Holding } from './holding.js';

const BEHIND_MS = 500;
const WRITES_PER_COMMIT = 500;

/** Without `entry`, only the tags are written; with `'same'`, also the row as it was last stored. */
interface Write {
  readonly holding: Holding;
  readonly entry?: Entry | 'same';
}

export interface WriterParts {
  readonly sql: Sql;
  readonly node: string;
  /** The subscriptions that the store gives to this node. The writer adds to it. */
  readonly held: Map<string, Holding>;
  readonly onFailure: (error: unknown) => void;
}

/** Writes a node's subscriptions, many to a commit. */
export class Writer {
  /** Runs other work on the rows between two commits. */
  readonly inTurn = inLanes(1);
  readonly #behind = new Set<Holding>();
  readonly #ended = new Set<string>();
  readonly #dropped = new WeakSet<Holding>();
  readonly #write = gather((writes: readonly (Write | undefined)[]) => this.inTurn(() => this.#commit(writes)), {
    most: WRITES_PER_COMMIT,
    linger: true,
  });
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(private readonly parts: WriterParts) {}

  /** Resolves once it is durable; with false if another node has the subscription now. */
  keep(holding: Holding, entry: Entry | 'same'): Promise<boolean> {
    return this.#write({ holding, entry });
  }

  readonly writeBehind = (holding: Holding): void => {
    if (this.parts.held.get(holding.id) !== holding) return;
    this.#behind.add(holding);
    this.#schedule();
  };

  /** Nothing more of it is written. */
  drop(holding: Holding): boolean {
    this.#dropped.add(holding);
    this.#behind.delete(holding);
    return this.parts.held.get(holding.id) === holding && this.parts.held.delete(holding.id);
  }

  remove(holding: Holding): void {
    if (!this.drop(holding)) return;
    this.#ended.add(holding.id);
    if (!this.#isClosed) this.#write(undefined).catch(() => undefined);
  }

  /** Its row may still be there. */
  hasEnded(id: string): boolean {
    return this.#ended.has(id);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    await this.#flush();
  }

  #schedule(): void {
    if (this.#timer ?? this.#isClosed) return;
    const again = (): void => {
      this.#timer = undefined;
      if (this.#behind.size + this.#ended.size > 0) this.#schedule();
    };
    this.#timer = setTimeout(() => void this.#flush().then(again, again), BEHIND_MS).unref();
  }

  // In slices, so that a SUBSCRIBE never waits behind a whole fleet's tags.
  async #flush(): Promise<void> {
    const behind = [...this.#behind];
    do {
      const writes = behind.splice(0, WRITES_PER_COMMIT / 2).map((holding) => this.#write({ holding }));
      await Promise.all([...writes, this.#write(undefined)]);
    } while (behind.length > 0);
  }

  async #commit(writes: readonly (Write | undefined)[]): Promise<boolean[]> {
    const { sql, node, held, onFailure } = this.parts;
    const entries = new Map<Holding, Entry | undefined>();
    for (const { holding, entry } of writes.filter((write) => write !== undefined)) {
      // A refresh may have read a row that this node has claimed since.
      if (this.#dropped.has(holding) || (held.get(holding.id) ?? holding) !== holding) continue;
      entries.set(holding, typeof entry === 'object' ? entry : (entries.get(holding) ?? (entry && holding.entry)));
    }
    const batch: Batch = { rows: [], taken: [], tags: [], ended: [...this.#ended] };
    const outcomes = [...entries].map(([holding, entry]) => {
      this.#behind.delete(holding);
      return { holding, settle: holding.addTo(batch, entry) };
    });
    const turns = await writeSubscriptions(sql, node, batch).catch((error: unknown) => {
      for (const { holding, settle } of outcomes) {
        settle(undefined, false);
        this.writeBehind(holding);
      }
      this.#schedule();
      onFailure(error);
      throw error;
    });
    for (const id of batch.ended) this.#ended.delete(id);
    for (const { holding, settle } of outcomes) {
      settle(turns.get(holding.id), true);
      if (turns.has(holding.id) && !this.#dropped.has(holding)) held.set(holding.id, holding);
    }
    return writes.map(
      (write) => !!write && turns.has(write.holding.id) && held.get(write.holding.id) === write.holding,
    );
  }
}
