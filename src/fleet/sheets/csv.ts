import { CsvError, parse } from 'csv-parse/sync';
import { Fault } from './fault.js';
import { tidy, type Line, type Table } from './table.js';

const DELIMITERS = [',', ';', '\t', '|'];
const SEP_LINE = /^"?sep=([^\n"])"?[,;\t ]*$/im;
const UNCLOSED = 'a quotation mark here is not closed; close it, or write a quotation mark within a cell twice';

/** The text by the delimiter that it states, or else by each that it may have. */
export function csvTables(whole: string): Table[] {
  const stated = SEP_LINE.exec(whole.slice(0, 100))?.[1];
  const text = stated ? whole.replace(SEP_LINE, '') : whole;
  return (stated ? [stated] : DELIMITERS).map((delimiter) => ({
    delimiter,
    read: (most) => readLines(text, delimiter, most),
  }));
}

function readLines(text: string, delimiter: string, most: number): ReturnType<Table['read']> {
  const lines: Line[] = [];
  const enough = new Error('enough lines');
  let line = 1;
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      on_record(given, { lines: last }) {
        // A stray quotation mark would otherwise swallow the rows up to the next one.
        if (given.some((cell) => cell.startsWith('"') && cell.includes('\n'))) throw new Fault(line, UNCLOSED);
        const cells = given.map(unquoted).map(tidy);
        if (cells.some(Boolean) && lines.push({ line, cells }) >= most) throw enough;
        line = last + 1;
        return null;
      },
    });
  } catch (error) {
    if (error instanceof Fault) return { lines, fault: error };
    if (error instanceof CsvError) return { lines, fault: new Fault(line, UNCLOSED) };
    if (error !== enough) throw error;
  }
  return { lines };
}

// The parser leaves the quotes on a cell that has spaces after them.
function unquoted(cell: string): string {
  return /^"([^]*)"\s+$/.exec(cell)?.[1] ?? cell;
}
