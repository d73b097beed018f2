import pino, { type Logger } from 'pino';

const FLUSH_MS = 100;

/** JSON lines on standard error, written in batches. Lines are dropped before a reader that is stuck can fill memory. */
export function createLog(level: string): { log: Logger; close: () => void } {
  if (level === 'silent') return { log: pino({ level }, { write: () => undefined }), close: () => undefined };
  const destination = pino.destination({ dest: 2, sync: false, minLength: 8192, maxLength: 16 << 20 });
  // A log that cannot be written, as on a full disk, must not end the server.
  destination.on('error', () => undefined);
  const timer = setInterval(() => destination.flush(), FLUSH_MS).unref();
  return {
    log: pino({ level, base: null }, destination),
    close() {
      clearInterval(timer);
      destination.flushSync();
    },
  };
}
