import { clearProgress } from './progress.js';

export const EXIT = { done: 0, refused: 1, usage: 2 } as const;

/** Ends a command with its message and exit status 1. For status 2, throw `SettingsError`. */
export class InputRefused extends Error {
  override readonly name = 'InputRefused';
}

// Users' text must not be able to steer a terminal.
const harmless = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');

/** A result for a person, on standard output. */
export function print(text: string): void {
  clearProgress();
  process.stdout.write(`${harmless(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, undefined, 2)}\n`);
}

/** A note, a warning or an error, on standard error. */
export function note(text: string): void {
  clearProgress();
  process.stderr.write(`${harmless(text)}\n`);
}

/** Rows as lines with aligned columns. */
export function columns(rows: readonly (readonly string[])[], indent = ''): string[] {
  const widthOf = (column: number): number =>
    rows.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0);
  const widths = rows[0]?.map((_, column) => widthOf(column)) ?? [];
  return rows.map((row) =>
    (
      indent + row.map((cell, column) => (column < row.length - 1 ? cell.padEnd(widths[column] ?? 0) : cell)).join('  ')
    ).trimEnd(),
  );
}
