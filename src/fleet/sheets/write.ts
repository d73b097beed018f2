export const SHEET_TYPES = {
  csv: 'text/csv; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
} as const;

export type SheetFormat = keyof typeof SHEET_TYPES;

/** Without the mark, Excel reads UTF-8 in the local code page. */
export const CSV_START = '\uFEFF';

// Also after a delimiter, because a spreadsheet that expects another one than ours splits within the quotation marks.
const BEFORE_FORMULA = /(?<=^|[,;\t\r\n])(?=["\s]{0,20}[=+\-@＝＋－＠])|^(?=["\s]{21})/g;

/** One line of RFC 4180. An apostrophe keeps a spreadsheet from taking text for a formula. */
export function csvLine(cells: readonly string[]): string {
  const written = cells.map((cell) => {
    const text = cell.replace(BEFORE_FORMULA, "'");
    return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  });
  return `${written.join(',')}\r\n`;
}

/** A file in which every cell is text. The first row is the header. */
export async function writeSheet(format: SheetFormat, rows: readonly (readonly string[])[]): Promise<Buffer> {
  if (format === 'csv') return Buffer.from(CSV_START + Array.from(rows, csvLine).join(''));
  const { WorkbookWriter } = await import('./write-workbook.js');
  const writer = new WorkbookWriter(rows);
  return Buffer.concat([writer.add(rows), writer.end()]);
}
