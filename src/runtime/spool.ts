import { readSync, writeSync } from 'node:fs';
import type { Sequence } from './sequence.js';
import { discard, onDisk, unlinkedFile } from './temporary-file.js';

const IN_MEMORY_BYTES = 4 << 20;

/** Bytes that are at hand when they are asked for. */
export class Parked {
  constructor(
    readonly spool: Spool,
    /** An offset in the file; below 0, a place in memory. */
    readonly place: number,
    readonly length: number,
  ) {}

  read(): Buffer {
    return this.spool.readAt(this.place, this.length);
  }
}

export const bytesOf = (body: Buffer | Parked): Buffer => (body instanceof Parked ? body.read() : body);

/** Keeps what a large write needs again later: the first few megabytes in memory, the rest in a temporary file. */
export class Spool {
  readonly #kept: Buffer[] = [];
  #keptBytes = 0;
  #file: number | undefined;
  #size = 0;
  #isClosed = false;

  park(bytes: Buffer): Parked {
    if (this.#isClosed) throw new Error('the spool has been closed');
    if ((this.#keptBytes += bytes.length) <= IN_MEMORY_BYTES)
      return new Parked(this, -this.#kept.push(bytes), bytes.length);
    const offset = this.#size;
    onDisk('write', () => {
      this.#file ??= unlinkedFile();
      for (let done = 0; done < bytes.length;) done += writeSync(this.#file, bytes, done, undefined, offset + done);
    });
    this.#size += bytes.length;
    return new Parked(this, offset, bytes.length);
  }

  readAt(place: number, length: number): Buffer {
    const kept = place < 0 && this.#kept[-place - 1];
    if (kept) return kept;
    const bytes = Buffer.allocUnsafe(length);
    if (place < 0 || this.#file === undefined || readSync(this.#file, bytes, 0, length, place) < length)
      throw new Error('the spool has been closed or cut short');
    return bytes;
  }

  /** Gives up all that is parked, and its room. */
  empty(): void {
    if (this.#file !== undefined) discard(this.#file);
    this.#file = undefined;
    this.#kept.length = this.#keptBytes = this.#size = 0;
  }

  close(): void {
    this.#isClosed = true;
    this.empty();
  }
}

export async function withSpool<Result>(use: (spool: Spool) => Promise<Result>): Promise<Result> {
  const spool = new Spool();
  try {
    return await use(spool);
  } finally {
    spool.close();
  }
}

export interface List<Item> extends Sequence<Item> {
  /** Gives the new length. */
  push(item: Item): number;
}

/** Each item is what JSON can hold, but for its `body`. Only where it stands in the spool is kept in memory. */
export class SpooledList<Item extends object> implements List<Item> {
  readonly #places: number[] = [];
  readonly #lengths: number[] = [];

  constructor(private readonly spool: Spool) {}

  get length(): number {
    return this.#places.length;
  }

  push(item: Item): number {
    const { body } = item as { body?: Buffer | Parked };
    const parked =
      !body || (body instanceof Parked && body.spool === this.spool) ? body : this.spool.park(bytesOf(body));
    const record = JSON.stringify({ ...item, body: parked && [parked.place, parked.length] });
    const { place, length } = this.spool.park(Buffer.from(record));
    this.#lengths.push(length);
    return this.#places.push(place);
  }

  at(index: number): Item | undefined {
    const [place, length = 0] = [this.#places[index], this.#lengths[index]];
    if (place === undefined) return undefined;
    const item = JSON.parse(this.spool.readAt(place, length).toString()) as { body?: [number, number] | Parked };
    if (Array.isArray(item.body)) item.body = new Parked(this.spool, ...item.body);
    return item as Item;
  }

  *[Symbol.iterator](): Iterator<Item> {
    for (let index = 0, item; (item = this.at(index)); index++) yield item;
  }
}
