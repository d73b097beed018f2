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

/** The sound rows of a file, and the faults of the others. Throws `Fault` if it has no rows to speak of. */
export function readSheet(
  tables: readonly Table[],
  columns: Columns,
  mostRows: number,
  remark: Remark,
): { rows: Row[]; faults: Fault[] } {
  const header = findHeader(tables, columns);
  const { sheet } = header.table;
  if (sheet !== undefined && tables.length > 1) remark(header.line, `only the sheet ${quote(sheet)} is read`);
  const { lines: records, fault } = header.table.read(header.line + mostRows + 1);
  const body = records.filter(({ line }) => line > header.line);
  const excess = body[mostRows];
  if (excess)
    throw new Fault(excess.line, `a batch has at most ${mostRows} rows (limits.batchDocuments); split the file`);
  if (body.length === 0 && !fault) throw new Fault(header.line, 'there are no rows below the header');

  const rows: Row[] = [];
  const faults = fault ? [fault] : [];
  for (const { line, cells } of records.filter(({ line }) => line < header.line)) {
    if (cells.some((cell) => LOOKS_LIKE_DATA.test(cell)))
      faults.push(new Fault(line, `this row stands above the header in line ${header.line}; move it below`));
    else remark(line, 'skipped as a title above the header');
  }
  // Some programs end every row with a delimiter. In only some rows, it is the sign of a cell that has slipped.
  const isPadded = body.every(({ cells }) => cells.length === body[0]?.cells.length);
  for (const record of body) {
    const { line } = record;
    const misfit = misfitOf(record, header, isPadded);
    const cells = new Map([...header.positions].map(([key, position]) => [key, record.cells[position] ?? '']));
    const messages = misfit ? [misfit] : damagesOf(record, header, columns);
    if (messages.length === 0) rows.push({ line, cells });
    for (const message of messages) faults.push(new Fault(line, message));
  }
  for (const [key, position] of header.positions) {
    const doubted = body.find(({ doubts }) => doubts?.get(position)?.refuses === false);
    const message = doubted?.doubts?.get(position)?.message;
    if (doubted && message) remark(doubted.line, aboutCell(columns, key, doubted.cells[position], message));
  }
  return { rows, faults };
}

function misfitOf({ cells }: Line, header: Header, isPadded: boolean): string | undefined {
  const width = header.cells.findLastIndex(Boolean) + 1;
  const sizes = `this row has ${counted(cells.length, 'cell')}, and the header names ${counted(width, 'column')}`;
  if (cells.length < width) return `${sizes}; add the missing cells, or remove the row`;
  // In a workbook no cell can slip, and one without a heading is a note.
  const { delimiter } = header.table;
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
