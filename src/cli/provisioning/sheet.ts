import { quote } from '../../xcap/refusal.js';
import { counted } from '../output.js';
import { columnKey, type Columns } from './columns.js';
import { damageIn } from './damage.js';
import { Fault, type Remark } from './fault.js';
import { findHeader, type Header } from './header.js';
import { readRecords, type CsvRecord } from './records.js';

export interface Row {
  readonly line: number;
  /** By column key. */
  readonly cells: ReadonlyMap<string, string>;
}

const SEP_LINE = /^"?sep=([^\n"])"?[,;\t ]*$/im;
const LOOKS_LIKE_DATA = /^(?:sips?|tel):/i;

/** The sound rows of a CSV text, and the faults of the others. Throws `Fault` if it has no rows to speak of. */
export function readSheet(
  whole: string,
  columns: Columns,
  mostRows: number,
  remark: Remark,
): { rows: Row[]; faults: Fault[] } {
  const sep = SEP_LINE.exec(whole.slice(0, 100));
  const text = sep ? whole.replace(SEP_LINE, '') : whole;
  const header = findHeader(text, columns, sep?.[1]);
  const { records, fault } = readRecords(text, header.delimiter, header.line + mostRows + 1);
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
    const messages = misfit ? [misfit] : damagesOf(cells, columns);
    if (messages.length === 0) rows.push({ line, cells });
    for (const message of messages) faults.push(new Fault(line, message));
  }
  return { rows, faults };
}

function misfitOf({ cells }: CsvRecord, header: Header, isPadded: boolean): string | undefined {
  const width = header.cells.findLastIndex(Boolean) + 1;
  const sizes = `this row has ${counted(cells.length, 'cell')}, and the header names ${counted(width, 'column')}`;
  if (cells.length < width) return `${sizes}; add the missing cells, or remove the row`;
  if (cells.slice(width).some(Boolean) || (cells.length > header.cells.length && !isPadded))
    return `${sizes}; put quotation marks around a cell that holds ${quote(header.delimiter)}`;
  if ([...header.positions].every(([key, position]) => columnKey(cells[position] ?? '') === key))
    return `this row repeats the header of line ${header.line}; remove it`;
  return undefined;
}

function damagesOf(cells: Row['cells'], columns: Columns): string[] {
  return [...cells].flatMap(([key, cell]) => {
    const damage = damageIn(cell);
    return damage ? `the column ${quote(columns.get(key) ?? key)} has ${quote(cell)}: ${damage}` : [];
  });
}
