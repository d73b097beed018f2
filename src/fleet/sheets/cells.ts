import { resolveReferences } from '../../xml/escape.js';
import { Fault } from './fault.js';
import { attributeIn, shownAs } from './numbers.js';
import type { Doubt } from './table.js';
import { damaged } from './unzip.js';

/** A cell's text, where the library would give another or none. */
export interface Special {
  readonly text: string;
  readonly doubt?: Doubt;
}

/** What the sheets of one workbook share. */
export interface Survey {
  readonly formats: readonly (string | undefined)[];
  readonly specials: Special[];
  cells: number;
}

const MOST_ROWS = 1_048_576;
const MOST_CELLS = 10_000_000;
const ROW_OR_CELL = /<(?:[\w.-]+:)?(row|c)(?=[\s/>])/g;
const FORMULA = /<(?:[\w.-]+:)?f(?=[\s/>])[^<>]*>([^<]*)/;
const VALUE = /<(?:[\w.-]+:)?(?:v|is)(?=[\s/>])[^<>]*>([^<]*)/;

/**
 * Readies a sheet's XML for the library, which reads an error or a formula without its result as an empty cell, knows
 * no number formats, and fills every gap between cells. A special cell becomes the number `#n`, for `specials[n]`.
 */
export function surveyed(xml: string, survey: Survey): string {
  const pieces: string[] = [];
  let [copied, row, column, rows, columns, written] = [0, 0, 0, 0, 0, 0];

  const visit = (name: string | undefined, start: number, end: number): void => {
    const piece = xml.slice(start, end);
    const tag = piece.slice(0, piece.indexOf('>') + 1);
    const stated = attributeIn(tag, 'r');
    const [, letters = '', number = ''] = /^([A-Z]{0,3})(\d{1,7})$/.exec(stated ?? '') ?? [];
    if (stated !== undefined && !number) throw damaged('a row or a cell has no sound address');
    if (name === 'row') [row, column] = [number ? Number(number) : row + 1, 0];
    else [row, column] = [number ? Number(number) : row, letters ? columnOf(letters) : column + 1];
    if (row > MOST_ROWS) throw damaged(`it has more than ${MOST_ROWS} rows`);

    const value = VALUE.exec(piece)?.[1];
    const special = name === 'c' ? specialIn(tag, FORMULA.exec(piece)?.[1], value, survey) : undefined;
    if (special || value !== undefined) [rows, columns] = [row, Math.max(columns, column)];
    if (survey.cells + Math.max(rows * columns, row, ++written) > MOST_CELLS) {
      throw new Fault(row, `a workbook spans at most ${MOST_CELLS} cells; delete stray rows, columns and sheets`);
    }
    const address = `r="${name === 'row' ? '' : lettersOf(column)}${row}"`;
    if (special) {
      const rest = piece.slice(piece.search(/<\/(?:[\w.-]+:)?c\s*>/)).replace(/^[^>]*>/, '');
      pieces.push(xml.slice(copied, start), `<c ${address}><v>#${survey.specials.push(special) - 1}</v></c>`, rest);
    } else if (stated === undefined) {
      pieces.push(xml.slice(copied, start), piece.replace(/(?=[\s/>])/, ` ${address}`));
    } else return;
    copied = end;
  };

  let last: RegExpExecArray | undefined;
  for (const next of xml.matchAll(ROW_OR_CELL)) {
    if (last) visit(last[1], last.index, next.index);
    last = next;
  }
  if (last) visit(last[1], last.index, xml.length);
  survey.cells += Math.max(rows * columns, row, written);
  return pieces.join('') + xml.slice(copied);
}

function specialIn(
  tag: string,
  formula: string | undefined,
  value: string | undefined,
  { formats }: Survey,
): Special | undefined {
  const type = attributeIn(tag, 't') ?? 'n';
  const refused = (text: string, message: string): Special => ({ text, doubt: { message, refuses: true } });
  if (type === 'e')
    return refused(resolveReferences(value ?? '#N/A'), "this is a spreadsheet's error; enter the value");
  if (formula !== undefined) {
    const typed = resolveReferences(formula);
    if (/^\+\d{1,15}$/.test(typed)) return { text: typed };
    if (/^\+\d+(?:-\d+)+$/.test(typed)) {
      return refused(
        typed,
        'a spreadsheet has taken it for a subtraction; format the column as text, and enter it again',
      );
    }
    if (value === undefined || (value === '' && type === 'n')) {
      return refused(`=${typed}`, 'the formula has no saved result; open the workbook in a spreadsheet, and save it');
    }
  }
  const format = type === 'n' && value ? formats[Number(attributeIn(tag, 's') ?? 0)] : undefined;
  const text = format === undefined ? undefined : shownAs(value ?? '', format);
  return text === undefined ? undefined : { text };
}

function columnOf(letters: string): number {
  return Array.from(letters).reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0);
}

function lettersOf(column: number): string {
  return column > 0 ? lettersOf(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26)) : '';
}
