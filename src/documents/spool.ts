import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { codeOf, messageOf, StoreUnavailable } from '../runtime/errors.js';

const IN_MEMORY_BYTES = 4 << 20;

/** Bytes that are at hand when they are asked for. */
export interface Parked {
  readonly length: number;
  read(): Buffer;
}

/** Keeps what a large write needs again later: the first few megabytes in memory, the rest in a temporary file. */
export class Spool {
  #file: number | undefined;
  #size = 0;
  #inMemory = 0;

  park(bytes: Buffer): Parked {
    if ((this.#inMemory += bytes.length) <= IN_MEMORY_BYTES) return { length: bytes.length, read: () => bytes };
    const offset = this.#size;
    try {
      this.#file ??= unlinkedFile();
      for (let done = 0; done < bytes.length;) done += writeSync(this.#file, bytes, done, undefined, offset + done);
    } catch (error) {
      throw new StoreUnavailable(
        `The server's temporary folder cannot hold this write (${messageOf(error)}), and nothing was changed. Give it room, or set TMPDIR.`,
        codeOf(error) === 'ENOSPC',
      );
    }
    this.#size += bytes.length;
    return new OnDisk(this, offset, bytes.length);
  }

  readAt(offset: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafeSlow(length);
    if (this.#file === undefined || readSync(this.#file, bytes, 0, length, offset) < length)
      throw new Error('the spool has been closed or cut short');
    return bytes;
  }

  close(): void {
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
  }
}

// A class, because a closure for each of 100,000 documents takes three times the memory.
class OnDisk implements Parked {
  constructor(
    private readonly spool: Spool,
    private readonly offset: number,
    readonly length: number,
  ) {}

  read(): Buffer {
    return this.spool.readAt(this.offset, this.length);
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

export const bytesOf = (body: Buffer | Parked): Buffer => ('read' in body ? body.read() : body);

// An open file outlives its name, so nothing stays on the disk however the process ends.
function unlinkedFile(): number {
  const folder = mkdtempSync(join(tmpdir(), 'mc-xdms-spool-'));
  try {
    return openSync(join(folder, 'spool'), 'wx+', 0o600);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
