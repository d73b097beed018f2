const INTERVAL_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

let shownAt: number | undefined;

/** A line that replaces itself, if standard error is a terminal. With `often`, most calls are passed over. */
export function progress(text: string, { often = false } = {}): void {
  if (!process.stderr.isTTY || (often && Date.now() - (shownAt ?? 0) < INTERVAL_MS)) return;
  shownAt = Date.now();
  // A line that wraps could not be cleared.
  process.stderr.write(CLEAR_LINE + `${text}…`.slice(0, (process.stderr.columns || 80) - 1));
}

export function clearProgress(): void {
  if (shownAt !== undefined) process.stderr.write(CLEAR_LINE);
  shownAt = undefined;
}
