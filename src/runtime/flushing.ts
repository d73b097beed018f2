import type { FileHandle } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';

const PAUSE_MS = 50;

/**
 * Sends a file to the disk while `fill` writes it, and returns when all is there. One flush of a gigabyte at the end
 * would hold up every commit on the same disk.
 */
export async function flushing<Result>(file: FileHandle, fill: () => Promise<Result>): Promise<Result> {
  let isFilled = false;
  const filling = fill().finally(() => (isFilled = true));
  const flush = async (): Promise<void> => {
    while (!isFilled) {
      await file.datasync();
      await sleep(PAUSE_MS);
    }
  };
  const flushed = flush();
  await Promise.allSettled([filling, flushed]);
  // The system reports a failed write to one flush only, so a later one proves nothing.
  const [result] = await Promise.all([filling, flushed]);
  await file.sync();
  return result;
}
