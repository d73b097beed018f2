import { write } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import pino, { type Logger } from 'pino';

const FLUSH_MS = 100;
const LINES_PER_WRITE = 200;
const MAX_UNWRITTEN = 16 << 20;
const CLOSE_MS = 1000;

const ignore = (): void => undefined;

/**
 * JSON lines on standard error, written in batches. A log that cannot be written, on a full disk or to a reader that is
 * stuck, holds up neither requests nor the shutdown: lines wait, and then are dropped and counted.
 */
export function createLog(level: string): { log: Logger; close: () => Promise<void> } {
  if (level === 'silent') return { log: pino({ level }, { write: () => undefined }), close: () => Promise.resolve() };
  const lines: string[] = [];
  let [waiting, dropped] = [0, 0];
  let unwritten = Buffer.alloc(0);
  let state: 'idle' | 'writing' | 'stuck' = 'idle';

  // pino's own destination retries without end when it is closed, and measures all its lines again for each new one.
  const flush = (): void => {
    if (state === 'writing') return;
    if (unwritten.length === 0) [unwritten, waiting] = [Buffer.from(lines.splice(0).join('')), 0];
    if (unwritten.length === 0) return;
    state = 'writing';
    write(2, unwritten, (error, written) => {
      state = error ? 'stuck' : 'idle';
      if (error) return;
      unwritten = unwritten.subarray(written);
      if (unwritten.length > 0 || lines.length >= LINES_PER_WRITE) flush();
      else if (dropped > 0) reportDropped();
    });
  };
  const reportDropped = (): void => {
    const count = dropped;
    dropped = 0;
    log.error({ lines: count }, 'the log could not be written, and has lost lines');
  };
  const take = (line: string): void => {
    if (waiting > MAX_UNWRITTEN) {
      dropped++;
      return;
    }
    waiting += line.length;
    if (lines.push(line) >= LINES_PER_WRITE && state === 'idle') flush();
  };

  const log = pino({ level, base: null }, { write: take });
  const timer = setInterval(flush, FLUSH_MS).unref();
  // Opening the stream also makes a pipe non-blocking, so that no thread is left waiting in a write.
  process.stderr.off('error', ignore).on('error', ignore);
  return {
    log,
    async close() {
      clearInterval(timer);
      const deadline = Date.now() + CLOSE_MS;
      while (lines.length + unwritten.length > 0 && Date.now() < deadline) {
        flush();
        await sleep(2);
      }
    },
  };
}
