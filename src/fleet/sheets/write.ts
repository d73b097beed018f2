export const SHEET_TYPES = {
  csv: 'text/csv; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
} as const;

export type SheetFormat = keyof typeof SHEET_TYPES;

/** Without the mark, Excel reads UTF-8 in the local code page. */
export const CSV_START = '\uFEFF';

// Also after a delimiter, because a spreadsheet that expects another one than ours splits within the quotation marks.
const BEFORE_FORMULA = /(?<=^|[,;\t\r\n])(?=["\s]{0,20}[=+\-@＝＋－＠])|^(?=["\s]{21})/g;
// Excel calls a workbook with a longer cell damaged.
const CELL_CHARACTERS = 32_767;
const WIDEST_COLUMN = 60;

/** One line of RFC 4180. An apostrophe keeps a spreadsheet from taking text for a formula. */
export function csvLine(cells: readonly string[]): string {
  const written = cells.map((cell) => {
    const text = cell.replace(BEFORE_FORMULA, "'");
    return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  });
  return `${written.join(',')}\r\n`;
}

/** A file in which every cell is text. The first row is the header. */
export async function writeSheet(format: SheetFormat, rows: Iterable<readonly string[]>): Promise<Buffer> {
  if (format === 'csv') return Buffer.from(CSV_START + Array.from(rows, csvLine).join(''));
  const { default: writeXlsxFile } = await import('write-excel-file/node');
  const widths: number[] = [];
  const data = Array.from(rows, (cells, row) =>
    cells.map((cell, column) => {
      widths[column] = Math.max(widths[column] ?? 0, cell.length + 2);
      // Formatted as text, a cell also stays text when somebody edits it.
      return { type: String, value: fitted(cell), format: '@', ...(row === 0 && { fontWeight: 'bold' as const }) };
    }),
  );
  const columns = widths.map((width) => ({ width: Math.min(width, WIDEST_COLUMN) }));
  return writeXlsxFile(data, { columns, stickyRowsCount: 1 }).toBuffer();
}

function fitted(cell: string): string {
  const text = cell.length > CELL_CHARACTERS ? `${cell.slice(0, CELL_CHARACTERS - 1).toWellFormed()}…` : cell;
  // ECMA-376 §22.9.2.19: a reader takes _x0041_ for an A.
  return text.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_');
}
