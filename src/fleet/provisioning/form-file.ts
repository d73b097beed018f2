import { close, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { codeOf, messageOf, StoreUnavailable } from '../../runtime/errors.js';

/** A form's body in a temporary file. Unlike a spool, another thread can read it, so it is never copied across. */
export interface FormFile {
  readonly descriptor: number;
  readonly size: number;
}

const WINDOW_BYTES = 64 << 10;

/** Gives `use` what `receive` has appended. */
export async function withFormFile<Result>(
  receive: (append: (chunk: Buffer) => void) => Promise<void>,
  use: (file: FormFile) => Promise<Result>,
): Promise<Result> {
  const descriptor = onDisk(() => {
    const folder = mkdtempSync(join(tmpdir(), 'mc-xdms-form-'));
    try {
      return openSync(join(folder, 'form'), 'wx+', 0o600);
    } finally {
      // An open file outlives its name, so nothing stays on the disk however the process ends.
      rmSync(folder, { recursive: true, force: true });
    }
  });
  try {
    let size = 0;
    await receive((chunk) => {
      onDisk(() => writeFileSync(descriptor, chunk));
      size += chunk.length;
    });
    return await use({ descriptor, size });
  } finally {
    // Freeing a large file takes long enough to hold up a radio.
    close(descriptor, () => undefined);
  }
}

function onDisk<Result>(act: () => Result): Result {
  try {
    return act();
  } catch (error) {
    throw new StoreUnavailable(
      `The server's temporary folder cannot hold this upload (${messageOf(error)}), and nothing was changed. Give it room, or set TMPDIR.`,
      codeOf(error) === 'ENOSPC',
    );
  }
}

export function bytesAt({ descriptor, size }: FormFile, start: number, end: number): Buffer {
  const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(end, size) - start));
  if (readSync(descriptor, bytes, 0, bytes.length, start) < bytes.length)
    throw new Error('the form has been cut short');
  return bytes;
}

/** Where `text`, which cannot overlap itself, stands in the file. */
export function* placesOf(text: string, { descriptor, size }: FormFile): Generator<number, undefined> {
  const window = Buffer.alloc(WINDOW_BYTES + Buffer.byteLength(text) - 1);
  for (let start = 0; start < size; start += WINDOW_BYTES) {
    const bytes = window.subarray(0, readSync(descriptor, window, 0, window.length, start));
    for (let at = bytes.indexOf(text); at >= 0; at = bytes.indexOf(text, at + 1)) yield start + at;
  }
}
