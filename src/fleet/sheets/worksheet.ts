import { cellOf, columnOf, lettersOf, type Book, type StoredCell } from './cells.js';
import { Fault } from './fault.js';
import { LONGEST_TEXT, stepsThrough, type Listener } from './part-xml.js';
import { MOST_COLUMNS, tidy, type Doubt, type Line } from './table.js';
import { damaged, type Part } from './unzip.js';

const MOST_ROWS = 1_048_576;
const MOST_CELLS = 10_000_000;
// Any number of cells can refer to one long text, so the size of the file does not bound this.
const MOST_CHARACTERS = 128 << 20;

const misplaced = (what: string): Fault => damaged(`${what} is repeated or out of order`);

/** The rows of one sheet that are not empty, as they are unpacked. Throws `Fault`. */
export function* linesOf(part: Part, book: Book): Generator<Line> {
  const ready: Line[] = [];
  let [row, column, columns, characters] = [0, 0, 1, 0];
  // A row that states no number gets that of its first cell.
  let isRowKnown = false;
  let cells: string[] = [];
  let doubts: Map<number, Doubt> | undefined;
  let stored: StoredCell = { type: 'n', style: 0 };

  const addCell = (): void => {
    const { text, doubt } = cellOf(stored, book);
    if (!text) return;
    if (row * (columns = Math.max(columns, column)) > MOST_CELLS)
      throw new Fault(row, `a sheet spans at most ${MOST_CELLS} cells; delete stray rows and columns`);
    if ((characters += text.length) > MOST_CHARACTERS)
      throw new Fault(row, `a sheet has at most ${MOST_CHARACTERS} characters; split it`);
    while (cells.length < column) cells.push('');
    cells[column - 1] = tidy(text.replace(/\r\n?/g, '\n'));
    if (doubt) (doubts ??= new Map()).set(column - 1, doubt);
  };
  const listener: Listener = {
    open(name, attribute, parent) {
      if (name === 'row' ? parent !== 'sheetData' : name !== 'c' || parent !== 'row') return;
      const stated = attribute('r');
      const [, letters = '', number = ''] = /^([A-Z]{0,3})(\d{1,7})$/.exec(stated ?? '') ?? [];
      if (stated !== undefined && !number) throw damaged('a row or a cell has no sound address');
      if (name === 'row') {
        if (number && Number(number) <= row) throw misplaced(`row ${number}`);
        [row, column, cells, doubts] = [number ? Number(number) : row + 1, 0, [], undefined];
        isRowKnown = number !== '';
      } else {
        const [itsRow, itsColumn] = [number ? Number(number) : row, letters ? columnOf(letters) : column + 1];
        if (itsColumn <= column || (isRowKnown ? itsRow !== row : itsRow < row))
          throw misplaced(`cell ${lettersOf(itsColumn)}${itsRow}`);
        [row, column, isRowKnown] = [itsRow, itsColumn, true];
        stored = { type: attribute('t') ?? 'n', style: Number(attribute('s') ?? 0) };
      }
      if (row > MOST_ROWS) throw damaged(`it has more than ${MOST_ROWS} rows`);
      if (column > MOST_COLUMNS) throw damaged(`it has more than ${MOST_COLUMNS} columns`);
    },
    close(name, text, parent) {
      if (name === 'v' && parent === 'c') stored.value = text;
      else if (name === 'f' && parent === 'c') stored.formula = text;
      else if (isText(name, parent)) stored.value = withRun(stored.value ?? '', text);
      else if (name === 'c' && parent === 'row') addCell();
      else if (name === 'row' && parent === 'sheetData' && cells.some(Boolean))
        ready.push({ line: row, cells, doubts });
    },
  };
  const steps = stepsThrough(part, listener);
  while (!steps.next().done) yield* ready.splice(0);
}

export function withRun(text: string, run: string): string {
  if (text.length + run.length > LONGEST_TEXT) throw damaged(`a text has more than ${LONGEST_TEXT} characters`);
  return text + run;
}

/** ECMA-376 §18.4.6: a phonetic hint is no part of the text. */
export const isText = (name: string, parent: string | undefined): boolean => name === 't' && parent !== 'rPh';
