import type { Fault } from './fault.js';

/** A row that is not empty. */
export interface Line {
  /** Where it begins in the file. */
  readonly line: number;
  readonly cells: readonly string[];
  /** By position, the cells of a workbook whose text is not simply what was typed. */
  readonly doubts?: ReadonlyMap<number, Doubt> | undefined;
}

export interface Doubt {
  readonly message: string;
  /** The cell cannot be used; else the message is a remark. */
  readonly refuses: boolean;
}

/** One way to read a file: a CSV text by one delimiter, or one sheet of a workbook. */
export interface Table {
  readonly delimiter?: string;
  readonly sheet?: string;
  /** The first `most` lines. A fault ends the reading, because what follows has no sure meaning. */
  read(most: number): { lines: Line[]; fault?: Fault };
}

export function tidy(cell: string): string {
  // Some programs write é as e and an accent. Other characters are left alone, because NFC would change names in kanji.
  const composed = cell.replace(/\P{M}\p{M}+/gu, (letter) => letter.normalize());
  // ="007" and '007 are how people and programs keep a spreadsheet from making a number of it.
  return composed.trim().replace(/^="([^"]*)"$|^'(\+?\d+)$/, '$1$2');
}
