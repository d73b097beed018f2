import { hash } from 'node:crypto';
import type { Change, Store } from '../../store/store.js';
import { documentPath } from '../../xcap/address.js';

/**
 * A place in the feed. After a restore or a failover the numbers are used again, so the mark says which change had this
 * one. Without a mark, the number is taken on trust.
 */
export interface Cursor {
  readonly sequence: number;
  readonly mark?: string | undefined;
}

type Changes = Pick<Store, 'changesAfter' | 'lastSequence'>;

/** The feed no longer holds, or never held, the change after which a follower wants to go on. */
export class FeedGap extends Error {
  override readonly name = 'FeedGap';

  constructor(
    sequence: number,
    readonly wentBack: boolean,
  ) {
    super(
      wentBack
        ? `the store has gone back in time, or is another one, and does not hold that change ${sequence}`
        : `the changes after ${sequence} are no longer kept`,
    );
  }
}

export function cursorAt({ sequence, time, address, revision, etag }: Change): Cursor {
  const digest = hash('sha256', `${time} ${revision} ${etag ?? ''} ${documentPath(address)}`, 'buffer');
  // Eight digits and no zero at the end, so that an id survives a client that keeps it as a number.
  return { sequence, mark: String((digest.readUInt32BE() % 1e8) | 1).padStart(8, '0') };
}

/** Such as `42.73019485`. */
export const idOf = ({ sequence, mark }: Cursor): string => (mark ? `${sequence}.${mark}` : String(sequence));

export function parseId(id: string): Cursor | undefined {
  const [, sequence, mark] = /^(\d{1,15})(?:\.(\d{1,15}))?$/.exec(id) ?? [];
  return sequence === undefined ? undefined : { sequence: Number(sequence), mark };
}

/** The end of the feed, or a place that has only just been its end. */
export async function latest(store: Changes): Promise<Cursor> {
  const sequence = await store.lastSequence();
  const [change] = sequence > 0 ? await store.changesAfter(sequence - 1, 1) : [];
  return change ? cursorAt(change) : { sequence };
}

export interface Page {
  /** The cursor that was asked for, with its mark if the feed has it. */
  readonly from: Cursor;
  readonly changes: readonly Change[];
}

/** Up to `limit` changes that follow `cursor` with none left out, or `FeedGap`. */
export async function changesAfter(store: Changes, cursor: Cursor, limit: number): Promise<Page> {
  const { sequence, mark } = cursor;
  // One statement reads the cursor's own change and the later ones, so they are of one past.
  const found = await store.changesAfter(sequence - 1, limit + 1);
  const [first] = found;
  if (first?.sequence === sequence) {
    const from = cursorAt(first);
    if (mark && mark !== from.mark) throw new FeedGap(sequence, true);
    return { from, changes: found.slice(1) };
  }
  if (!first && sequence > 0) throw new FeedGap(sequence, true);
  if (first && (mark || first.sequence !== sequence + 1)) throw new FeedGap(sequence, false);
  return { from: cursor, changes: found.slice(0, limit) };
}
