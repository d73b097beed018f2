import { close, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { codeOf, messageOf, StoreUnavailable } from './errors.js';

/** An open file outlives its name, so nothing stays on the disk however the process ends. */
export function unlinkedFile(): number {
  const folder = mkdtempSync(join(tmpdir(), 'mc-xdms-spool-'));
  try {
    return openSync(join(folder, 'spool'), 'wx+', 0o600);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** It does not wait: freeing a gigabyte takes the system half a second. */
export function discard(descriptor: number): void {
  close(descriptor, () => undefined);
}

export function onDisk<Result>(what: 'write' | 'upload', act: () => Result): Result {
  try {
    return act();
  } catch (error) {
    throw new StoreUnavailable(
      `The server's temporary folder cannot hold this ${what} (${messageOf(error)}), and nothing was changed. Give it room, or set TMPDIR.`,
      codeOf(error) === 'ENOSPC',
    );
  }
}
