import { readSync, writeFileSync } from 'node:fs';
import { discard, onDisk, unlinkedFile } from '../../runtime/temporary-file.js';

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
  const descriptor = onDisk('upload', unlinkedFile);
  try {
    let size = 0;
    await receive((chunk) => {
      onDisk('upload', () => writeFileSync(descriptor, chunk));
      size += chunk.length;
    });
    return await use({ descriptor, size });
  } finally {
    discard(descriptor);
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
