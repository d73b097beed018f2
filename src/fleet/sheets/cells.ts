import { dateOf, isDateFormat, plainNumber, shownAs, type Format } from './numbers.js';
import type { Doubt } from './table.js';
import { damaged } from './unzip.js';

/** What the sheets of one workbook share. */
export interface Book {
  readonly strings: readonly string[];
  /** By the index of a cell's style. */
  readonly formats: readonly Format[];
  readonly isFrom1904: boolean;
}

/** ECMA-376 §18.3.1.4 */
export interface StoredCell {
  readonly type: string;
  readonly style: number;
  formula?: string;
  value?: string;
}

export interface Cell {
  readonly text: string;
  readonly doubt?: Doubt;
}

const IS_DATE: Doubt = {
  message: 'it is a date, and is read in this form; if a spreadsheet made it one, format the column as text',
  refuses: false,
};

const refused = (text: string, message: string): Cell => ({ text, doubt: { message, refuses: true } });

/** The text that a CSV file would hold. */
export function cellOf({ type, style, formula, value }: StoredCell, { strings, formats, isFrom1904 }: Book): Cell {
  if (type === 'e') return refused(value ?? '#N/A', "this is a spreadsheet's error; enter the value");
  if (formula !== undefined) {
    if (/^\+\d{1,15}$/.test(formula)) return { text: formula };
    if (/^\+\d+(?:-\d+)+$/.test(formula))
      return refused(
        formula,
        'a spreadsheet has taken it for a subtraction; format the column as text, and enter it again',
      );
    if (value === undefined || (value === '' && type === 'n'))
      return refused(`=${formula}`, 'the formula has no saved result; open the workbook in a spreadsheet, and save it');
  }
  if (!value) return { text: '' };
  if (type === 'b') return { text: /^(?:1|true)$/.test(value) ? 'TRUE' : 'FALSE' };
  if (type === 'd') return dateCell(isoDate(value));
  if (type === 's') {
    const text = strings[Number(value)];
    if (text === undefined) throw damaged('a cell refers to a text that is missing');
    return { text: unescaped(text) };
  }
  if (type !== 'n') return { text: unescaped(value) };
  const format = formats[style] ?? 0;
  if (isDateFormat(format)) return dateCell(dateOf(Number(value), isFrom1904));
  return { text: (typeof format === 'string' ? shownAs(value, format) : undefined) ?? plainNumber(value) };
}

// ECMA-376 §18.17.4: a date, a time, or both.
function isoDate(value: string): Date {
  const dated = value.replace(/^T?(?=\d\d:[\d:.]+Z?$)/, '1899-12-30T');
  return new Date(/T[\d:.]+$/.test(dated) ? `${dated}Z` : dated);
}

function dateCell(date: Date): Cell {
  // A time is stored as a fraction of a day, and a time alone as one of the day before 1900.
  const stamp = new Date(Math.round(date.getTime() / 1000) * 1000);
  if (Number.isNaN(stamp.getTime())) return { text: '#####' };
  return { text: stamp.toISOString().replace(/^1899-12-3.T|(?:T00:00:00)?\.000Z$/g, ''), doubt: IS_DATE };
}

// ECMA-376 §22.9.2.19
function unescaped(text: string): string {
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

export function columnOf(letters: string): number {
  return Array.from(letters).reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0);
}

export function lettersOf(column: number): string {
  return column > 0 ? lettersOf(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26)) : '';
}
