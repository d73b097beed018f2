import { CsvError, parse } from 'csv-parse/sync';
import { Fault } from './fault.js';
import { MOST_COLUMNS, MOST_FILE_BYTES, tidy, type Line, type Table } from './table.js';

const DELIMITERS = [',', ';', '\t', '|'];
const SEP_LINE = /^"?sep=([^\n"])"?[,;\t ]*$/im;
const UNCLOSED = 'a quotation mark here is not closed; close it, or write a quotation mark within a cell twice';
const PAGE_BYTES = 16 << 10;
const ROW_SHARE = 1 / 32;

/** UTF-8 by the delimiter that it states, or else by each that it may have. It blanks the line that states one. */
export function csvTables(text: Buffer, mostBytes = MOST_FILE_BYTES): Table[] {
  const start = text.toString('utf8', 0, 100);
  const { 0: line, 1: stated, index } = SEP_LINE.exec(start) ?? { 0: '', 1: undefined, index: 0 };
  const offset = Buffer.byteLength(start.slice(0, index));
  text.fill(' ', offset, offset + Buffer.byteLength(line));
  return (stated ? [stated] : DELIMITERS).map((delimiter) => ({
    delimiter,
    lines: () => linesOf(text, delimiter, mostBytes * ROW_SHARE),
  }));
}

// Page by page, because the parser cannot pause. A page grows until it holds a whole row.
function* linesOf(text: Buffer, delimiter: string, longestRow: number): Generator<Line | Fault, unknown, unknown> {
  for (let [start, line, size] = [0, 1, PAGE_BYTES]; start < text.length;) {
    const isLast = start + size >= text.length;
    const window = text.subarray(start, start + size);
    const page = readPage(isLast ? window : window.subarray(0, window.lastIndexOf('\n') + 1), delimiter, line);
    yield* page.lines;
    const isStuck = page.bytes === 0 && size >= longestRow;
    if (page.fault) return yield page.fault;
    if (page.isOpen && (isLast || isStuck)) return yield new Fault(page.nextLine, UNCLOSED);
    if (isStuck) return yield new Fault(line, `a row has at most ${longestRow} bytes; shorten it`);
    [start, line, size] = [start + page.bytes, page.nextLine, page.bytes > 0 ? PAGE_BYTES : size * 2];
  }
}

interface Page {
  readonly lines: Line[];
  /** Of its whole rows. */
  bytes: number;
  nextLine: number;
  /** It ends within quotation marks. */
  isOpen?: boolean;
  fault?: Fault;
}

function readPage(text: Buffer, delimiter: string, firstLine: number): Page {
  const page: Page = { lines: [], bytes: 0, nextLine: firstLine };
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      // So that a row of a million delimiters does not become a million cells.
      ignore_last_delimiters: MOST_COLUMNS + 1,
      on_record(given, { lines, bytes }) {
        const line = page.nextLine;
        if (given.length > MOST_COLUMNS) throw new Fault(line, `a row has at most ${MOST_COLUMNS} cells; shorten it`);
        // A stray quotation mark would otherwise swallow the rows up to the next one.
        if (given.some((cell) => cell.startsWith('"') && cell.includes('\n'))) throw new Fault(line, UNCLOSED);
        const cells = given.map(unquoted).map(tidy);
        if (cells.some(Boolean)) page.lines.push({ line, cells });
        [page.bytes, page.nextLine] = [bytes, firstLine + lines];
        return null;
      },
    });
    page.bytes = text.length;
  } catch (error) {
    if (error instanceof Fault) page.fault = error;
    else if (error instanceof CsvError) page.isOpen = true;
    else throw error;
  }
  return page;
}

// The parser leaves the quotes on a cell that has spaces after them.
function unquoted(cell: string): string {
  return /^"([^]*)"\s+$/.exec(cell)?.[1] ?? cell;
}
