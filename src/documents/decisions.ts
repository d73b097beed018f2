import type { Summary } from '../mc/verdict.js';
import { itemAt, mapped, sequenceOf, type Sequence } from '../runtime/sequence.js';
import { bytesOf, SpooledList, type List, type Parked, type Spool } from '../runtime/spool.js';
import type { Etags } from '../store/etag.js';
import type { Update } from '../store/store.js';
import type { Address } from '../xcap/address.js';
import type { Drafted } from './collection-write.js';
import type { Draft } from './draft.js';
import type { Outcome, WriteOptions } from './edit.js';

const DOCUMENTS_WITH_FINDINGS = 200;
const NONE: readonly never[] = [];
const [UNCHANGED, UNPLACED] = [-1, -2];

/** All that is kept of a draft. */
interface Decided extends Omit<Outcome, 'effect'> {
  readonly address: Address;
  readonly action: string;
  /** Absent for a deletion, and for a document that does not change. */
  readonly body: Buffer | Parked | undefined;
  readonly hash: string;
  readonly summary: Summary;
}

/** What a write has decided, until its commit. With a spool, a few numbers for each document stay in memory. */
export class Decisions {
  readonly #documents: List<Decided>;
  /** By document: its place among the updates. */
  readonly #places: number[] = [];
  /** By edit. */
  readonly #documentOf: number[];
  readonly #effects: Outcome['effect'][];
  #withFindings = 0;

  constructor(edits: number, spool: Spool | undefined) {
    this.#documents = spool ? new SpooledList(spool) : [];
    this.#documentOf = Array<number>(edits);
    this.#effects = Array<Outcome['effect']>(edits);
  }

  /** The edits of one collection. */
  add(applied: readonly Drafted[]): void {
    const numbers = new Map<Draft, number>();
    for (const { index, draft, effect } of applied) {
      const number = numbers.get(draft) ?? this.#keep(draft);
      numbers.set(draft, number);
      this.#documentOf[index] = number;
      this.#effects[index] = effect === 'changed' && !draft.changes ? 'unchanged' : effect;
    }
  }

  /** Once all are added. They come in the order of the edits. */
  updates(author: string, { action, changeset }: WriteOptions): Sequence<Update> {
    const changing: number[] = [];
    for (const number of this.#documentOf)
      if (this.#places[number] === UNPLACED) this.#places[number] = changing.push(number) - 1;
    return mapped(changing, (number): Update => {
      const { address, body, hash, summary, action: own } = itemAt(this.#documents, number);
      const content = body && { body: bytesOf(body), hash, summary };
      return { address, author, action: action ?? own, content, changeset };
    });
  }

  /** `etags` are those of the updates, or none for a dry run. */
  outcomes(etags: Etags): Sequence<Outcome> {
    return sequenceOf(this.#effects.length, (index) => {
      const number = itemAt(this.#documentOf, index);
      const { etag, findings, findingIds, findingCount } = itemAt(this.#documents, number);
      const place = itemAt(this.#places, number);
      const effect = itemAt(this.#effects, index);
      return { effect, etag: place < 0 ? etag : etags[place], findings, findingIds, findingCount };
    });
  }

  #keep({ address, action, content, stored, collectionFindings, changes }: Draft): number {
    const { summary = {}, findings = NONE, findingCount: own = 0 } = content?.verdict ?? {};
    const findingCount = collectionFindings.length + own;
    const all = findingCount > 0 ? [...collectionFindings, ...findings] : NONE;
    const isListed = findingCount > 0 && this.#withFindings++ < DOCUMENTS_WITH_FINDINGS;
    this.#documents.push({
      address,
      action,
      body: changes ? content?.body : undefined,
      hash: content?.hash ?? '',
      summary: changes ? summary : {},
      etag: changes ? undefined : stored?.etag,
      findings: isListed ? all : NONE,
      findingIds: all.length > 0 ? [...new Set(all.map(({ id }) => id))] : NONE,
      findingCount,
    });
    return this.#places.push(changes ? UNPLACED : UNCHANGED) - 1;
  }
}
