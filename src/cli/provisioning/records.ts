import { CsvError, parse } from 'csv-parse/sync';
import { Fault } from './fault.js';

export interface CsvRecord {
  /** Where it begins in the file. */
  readonly line: number;
  readonly cells: readonly string[];
}

const UNCLOSED = 'a quotation mark here is not closed; close it, or write a quotation mark within a cell twice';

/** The first `most` records that are not empty. A fault ends the reading, because what follows has no sure meaning. */
export function readRecords(text: string, delimiter: string, most: number): { records: CsvRecord[]; fault?: Fault } {
  const records: CsvRecord[] = [];
  const enough = new Error('enough records');
  let line = 1;
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      on_record(given, { lines }) {
        // A stray quotation mark would otherwise swallow the rows up to the next one.
        if (given.some((cell) => cell.startsWith('"') && cell.includes('\n'))) throw new Fault(line, UNCLOSED);
        const cells = given.map(tidy);
        if (cells.some(Boolean) && records.push({ line, cells }) >= most) throw enough;
        line = lines + 1;
        return null;
      },
    });
  } catch (error) {
    if (error instanceof Fault) return { records, fault: error };
    if (error instanceof CsvError) return { records, fault: new Fault(line, UNCLOSED) };
    if (error !== enough) throw error;
  }
  return { records };
}

function tidy(cell: string): string {
  // The parser leaves the quotes on a cell that has spaces after them.
  const unquoted = /^"([^]*)"\s+$/.exec(cell)?.[1] ?? cell;
  // Some programs write é as e and an accent. Other characters are left alone, because NFC would change names in kanji.
  const composed = unquoted.replace(/\P{M}\p{M}+/gu, (letter) => letter.normalize());
  // ="007" and '007 are how people and programs keep a spreadsheet from making a number of it.
  return composed.trim().replace(/^="([^"]*)"$|^'(\+?\d+)$/, '$1$2');
}
