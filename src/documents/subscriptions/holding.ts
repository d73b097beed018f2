import { RANGE } from '../../store/subscriptions/claim.js';
import type { Entry, Stored } from '../../store/subscriptions/rows.js';
import type { Batch } from '../../store/subscriptions/write.js';

export type { Entry };

/** What a node has in memory of one stored subscription, and how much of that the store has yet to learn. */
export class Holding {
  readonly #tags: Map<string, string>;
  #entry: Entry | undefined;
  #turn: number;
  #sequence: number;
  #reserved: number;
  /** The resources whose tags are not stored as they are here. */
  #unsaved: Set<string> | 'all' | undefined;
  #hasNewTag = false;

  /** `stored` is the row of an earlier holder; this node has `claimed` it, or has only read it. */
  constructor(
    readonly id: string,
    private readonly onNote: (holding: Holding) => void,
    stored?: Stored & { readonly claimed: boolean },
  ) {
    this.#tags = stored?.tags ?? new Map<string, string>();
    this.#entry = stored && { subscriber: stored.subscriber, expires: stored.expires, terms: stored.terms };
    this.#turn = stored?.turn ?? 0;
    this.#sequence = stored?.sequence ?? 0;
    this.#reserved = this.#sequence + (stored?.claimed ? RANGE : 0);
    this.#unsaved = stored?.claimed === false ? 'all' : undefined;
  }

  /** Absent until it is first stored. */
  get entry(): Entry | undefined {
    return this.#entry;
  }

  get turn(): number {
    return this.#turn;
  }

  /** The version of each resource that the subscriber may know of, by its `sel`. */
  get tags(): ReadonlyMap<string, string> {
    return this.#tags;
  }

  /**
   * Whether the next NOTIFY has to wait for a commit, or a successor would use its CSeq again, or not know of a
   * resource whose removal it must report. A changed tag can be written behind, since a successor sends the full state.
   */
  get mustBeKept(): boolean {
    return this.#entry !== undefined && (this.#hasNewTag || this.#sequence >= this.#reserved);
  }

  nextSequence(): number {
    return ++this.#sequence;
  }

  skipRange(): void {
    this.#sequence = Math.max(this.#sequence, this.#reserved);
  }

  /** Without a version, the subscriber knows that the resource is gone. */
  note(sel: string, version: string | undefined): void {
    if (this.#tags.get(sel) === version) return;
    this.#hasNewTag ||= !this.#tags.has(sel);
    if (version === undefined) this.#tags.delete(sel);
    else this.#tags.set(sel, version);
    if (this.#unsaved !== 'all') this.#unsaved = (this.#unsaved ?? new Set<string>()).add(sel);
    this.onNote(this);
  }

  /** Has the next write replace all that the store has. */
  distrustStore(): void {
    this.#unsaved = 'all';
  }

  /** Adds its tags to a batch, and with `entry` its row. Gives what to call with the outcome: the turn, if stored. */
  addTo(batch: Batch, entry: Entry | undefined): (turn: number | undefined, isCommitted: boolean) => void {
    const { id } = this;
    const [unsaved, reserved] = [this.#unsaved, Math.max(this.#reserved, this.#sequence + RANGE)];
    const sels = [...(unsaved === 'all' ? this.#tags.keys() : (unsaved ?? []))];
    for (const sel of sels) batch.tags.push({ id, sel, version: this.#tags.get(sel) });
    if (entry) {
      const { subscriber, expires, terms } = entry;
      batch.rows.push({ id, subscriber, expires, terms, turn: this.#turn + 1, sequence: reserved });
    }
    if (unsaved === 'all') batch.taken.push(id);
    this.#unsaved = undefined;
    return (turn, isCommitted) => {
      if (!isCommitted) {
        this.#unsaved =
          unsaved === 'all' || this.#unsaved === 'all' ? 'all' : new Set([...sels, ...(this.#unsaved ?? [])]);
        return;
      }
      // What was noted during the write is not in it.
      this.#hasNewTag &&= this.#unsaved !== undefined;
      if (turn !== undefined) [this.#entry, this.#turn, this.#reserved] = [entry, turn, reserved];
    };
  }
}
