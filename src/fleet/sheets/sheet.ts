import { quote } from '../../xcap/refusal.js';
import { counted } from '../../runtime/counted.js';
import { columnKey, type Columns } from './columns.js';
import { damageIn } from './damage.js';
import { Fault, type Remark } from './fault.js';
import { findHeader, type Header } from './header.js';
import type { Line, Table } from './table.js';

export interface Row {
  readonly line: number;
  /** By column key. */
  readonly cells: ReadonlyMap<string, string>;
}

const LOOKS_LIKE_DATA = /^(?:sips?|tel):/i;

export interface Sheet {
  readonly rowCount: number;
  /** The sound rows and the faults of the others, in the order of the file. They are read as they are asked for. */
  readonly items: Iterable<Row | Fault>;
}

/** Throws `Fault` if the file has no rows to speak of, or too many. */
export function readSheet(tables: readonly Table[], columns: Columns, mostRows: number, remark: Remark): Sheet {
  const header = findHeader(tables, columns);
  const { sheet } = header.table;
  if (sheet !== undefined && tables.length > 1) remark(header.line, `only the sheet ${quote(sheet)} is read`);
  const { rowCount, isPadded } = survey(header, columns, mostRows, remark);
  return { rowCount, items: itemsOf(header, columns, isPadded) };
}

// A first pass, so that no work is done on a file that is refused as a whole.
function survey(
  header: Header,
  columns: Columns,
  mostRows: number,
  remark: Remark,
): { rowCount: number; isPadded: boolean } {
  const widths = new Set<number>();
  const undoubted = new Map(header.positions);
  let [rowCount, isBroken] = [0, false];
  for (const record of header.table.lines()) {
    if (record instanceof Fault) isBroken = true;
    else if (record.line < header.line && !isData(record)) remark(record.line, 'skipped as a title above the header');
    else if (record.line > header.line) {
      const { line, cells, doubts } = record;
      if (++rowCount > mostRows)
        throw new Fault(line, `a batch has at most ${mostRows} rows (limits.batchDocuments); split the file`);
      widths.add(cells.length);
      for (const [key, position] of undoubted) {
        const doubt = doubts?.get(position);
        if (doubt?.refuses !== false) continue;
        remark(line, aboutCell(columns, key, cells[position], doubt.message));
        undoubted.delete(key);
      }
    }
  }
  if (rowCount === 0 && !isBroken) throw new Fault(header.line, 'there are no rows below the header');
  // Some programs end every row with a delimiter. In only some rows, it is the sign of a cell that has slipped.
  return { rowCount, isPadded: widths.size <= 1 };
}

function* itemsOf(header: Header, columns: Columns, isPadded: boolean): Generator<Row | Fault> {
  for (const record of header.table.lines()) {
    const { line } = record;
    if (record instanceof Fault) yield record;
    else if (line < header.line && isData(record))
      yield new Fault(line, `this row stands above the header in line ${header.line}; move it below`);
    else if (line > header.line) {
      const misfit = misfitOf(record, header, isPadded);
      const messages = misfit ? [misfit] : damagesOf(record, header, columns);
      for (const message of messages) yield new Fault(line, message);
      if (messages.length === 0)
        yield { line, cells: new Map([...header.positions].map(([key, at]) => [key, record.cells[at] ?? ''])) };
    }
  }
}

const isData = ({ cells }: Line): boolean => cells.some((cell) => LOOKS_LIKE_DATA.test(cell));

function misfitOf({ cells }: Line, header: Header, isPadded: boolean): string | undefined {
  const width = header.cells.findLastIndex(Boolean) + 1;
  const sizes = `this row has ${counted(cells.length, 'cell')}, and the header names ${counted(width, 'column')}`;
  // In a workbook no cell can slip, and one without a heading is a note.
  const { delimiter } = header.table;
  if (delimiter && cells.length < width) return `${sizes}; add the missing cells, or remove the row`;
  if (delimiter && (cells.slice(width).some(Boolean) || (cells.length > header.cells.length && !isPadded)))
    return `${sizes}; put quotation marks around a cell that holds ${quote(delimiter)}`;
  if ([...header.positions].every(([key, position]) => columnKey(cells[position] ?? '') === key))
    return `this row repeats the header of line ${header.line}; remove it`;
  return undefined;
}

function damagesOf({ cells, doubts }: Line, { positions }: Header, columns: Columns): string[] {
  return [...positions].flatMap(([key, position]) => {
    const doubt = doubts?.get(position);
    const damage = doubt?.refuses ? doubt.message : damageIn(cells[position] ?? '');
    return damage ? aboutCell(columns, key, cells[position], damage) : [];
  });
}

function aboutCell(columns: Columns, key: string, cell: string | undefined, message: string): string {
  return `the column ${quote(columns.get(key) ?? key)} has ${quote(cell ?? '')}: ${message}`;
}
