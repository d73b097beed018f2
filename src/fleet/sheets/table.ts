import { Fault } from './fault.js';

export const MOST_FILE_BYTES = 128 << 20;
// As in a spreadsheet.
export const MOST_COLUMNS = 16_384;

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
  /** Read anew at each call. A fault is the last item, because what follows has no sure meaning. */
  lines(): Iterable<Line | Fault>;
}

export function firstLines(table: Table, most: number, mostCharacters = Infinity): { lines: Line[]; fault?: Fault } {
  const lines: Line[] = [];
  let characters = 0;
  for (const line of table.lines()) {
    if (line instanceof Fault) return { lines, fault: line };
    for (const cell of line.cells) characters += cell.length;
    if (lines.push(line) >= most || characters > mostCharacters) break;
  }
  return { lines };
}

export function tidy(cell: string): string {
  // Some programs write é as e and an accent. Other characters are left alone, because NFC would change names in kanji.
  const composed = cell.replace(/\P{M}\p{M}+/gu, (letter) => letter.normalize());
  // ="007" and '007 are how people and programs keep a spreadsheet from making a number of it.
  return composed.trim().replace(/^="([^"]*)"$|^'(\+?\d+)$/, '$1$2');
}
