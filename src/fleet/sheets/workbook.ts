import { zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/universal';
import { messageOf } from '../../runtime/errors.js';
import { surveyed, type Special, type Survey } from './cells.js';
import { Fault } from './fault.js';
import { formatsIn, plainNumber } from './numbers.js';
import { tidy, type Doubt, type Line, type Table } from './table.js';
import { damaged, unzipXml } from './unzip.js';

const IS_DATE: Doubt = {
  message: 'it is a date, and is read in this form; if a spreadsheet made it one, format the column as text',
  refuses: false,
};

/** The sheets of an .xlsx file, with each cell as the text that a CSV file would hold. Throws `Fault`. */
export async function workbookTables(file: Buffer): Promise<Table[]> {
  const parts = unzipXml(file);
  if (!parts.has('xl/workbook.xml')) {
    throw new Fault(
      1,
      'this is a ZIP archive (or .ods, .xlsb, .numbers), and no .xlsx workbook; save it as .xlsx or CSV',
    );
  }
  const survey: Survey = { formats: formatsIn(parts.get('xl/styles.xml')?.toString() ?? ''), specials: [], cells: 0 };
  for (const [name, bytes] of parts) {
    if (bytes.includes('sheetData')) parts.set(name, Buffer.from(surveyed(bytes.toString(), survey)));
  }
  // The library sees only what has been counted.
  const repacked = zipSync(Object.fromEntries(parts), { level: 0 });
  const parseNumber = (stored: string): Special | string =>
    (stored.startsWith('#') ? survey.specials[Number(stored.slice(1))] : undefined) ?? plainNumber(stored);
  const sheets = await readXlsxFile(repacked.buffer, { parseNumber }).catch((error: unknown) => {
    throw damaged(messageOf(error).slice(0, 200));
  });
  return sheets.map(({ sheet, data }) => ({ sheet, read: (most) => ({ lines: linesOf(data, most) }) }));
}

function linesOf(rows: readonly (readonly unknown[])[], most: number): Line[] {
  const lines: Line[] = [];
  for (const [index, values] of rows.entries()) {
    if (lines.length >= most) break;
    if (values.every((value) => value === null)) continue;
    let doubts: Map<number, Doubt> | undefined;
    const cells = values.map((value, position) => {
      const { text, doubt } = cellOf(value as Special | Date | string | boolean | null);
      if (doubt) (doubts ??= new Map()).set(position, doubt);
      return tidy(text.replace(/\r\n?/g, '\n'));
    });
    if (cells.some(Boolean)) lines.push({ line: index + 1, cells, doubts });
  }
  return lines;
}

function cellOf(value: Special | Date | string | boolean | null): Special {
  if (value === null || typeof value === 'string') return { text: value ?? '' };
  if (typeof value === 'boolean') return { text: value ? 'TRUE' : 'FALSE' };
  if (!(value instanceof Date)) return value;
  if (Number.isNaN(value.getTime())) return { text: '#####' };
  // A time is stored as a fraction of a day, and a time alone as one of the day before 1900.
  const stamp = new Date(Math.round(value.getTime() / 1000) * 1000).toISOString().replace(/\.000Z$/, '');
  return { text: stamp.replace(/^1899-12-3.T|T00:00:00$/, ''), doubt: IS_DATE };
}
