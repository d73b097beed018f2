import pino, { type Logger } from 'pino';

const FLUSH_MS = 100;
const LINES_PER_WRITE = 200;
const MAX_UNWRITTEN_BYTES = 16 << 20;

/** JSON lines on standard error, written in batches. Lines are dropped before a reader that is stuck can fill memory. */
export function createLog(level: string): { log: Logger; close: () => void } {
  if (level === 'silent') return { log: pino({ level }, { write: () => undefined }), close: () => undefined };
  const destination = pino.destination({ dest: 2, sync: false, maxLength: MAX_UNWRITTEN_BYTES });
  // A log that cannot be written, as on a full disk, must not end the server.
  destination.on('error', () => undefined);

  // The destination can gather lines itself, but measures all of them again for each, which costs a fifth of a GET.
  const lines: string[] = [];
  const flush = (): void => {
    if (lines.length > 0) destination.write(lines.splice(0).join(''));
  };
  const write = (line: string): void => {
    if (lines.push(line) >= LINES_PER_WRITE) flush();
  };
  const timer = setInterval(flush, FLUSH_MS).unref();
  return {
    log: pino({ level, base: null }, { write }),
    close() {
      clearInterval(timer);
      flush();
      destination.flushSync();
    },
  };
}
