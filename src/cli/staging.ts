import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, SettingsError } from '../runtime/errors.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Hands `fill` a hidden folder within `folder`, and removes it however the command ends. `fill` moves its work out
 * once that is whole, so that a broken download never stands under the name of a good one.
 */
export async function withStaging<Result>(folder: string, fill: (staging: string) => Promise<Result>): Promise<Result> {
  let staging: string | undefined;
  const remove = (): void => {
    if (staging) rmSync(staging, { recursive: true, force: true });
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    remove();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    mkdirSync(folder, { recursive: true });
    staging = mkdtempSync(join(folder, '.mc-xdms-partial-'));
    return await fill(staging);
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new SettingsError(`${folder}: cannot write here (${messageOf(error)}). Name a writable place with room.`);
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    remove();
  }
}
