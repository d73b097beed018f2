import { quote } from '../../xcap/refusal.js';
import { columnKey, type Columns } from './columns.js';
import { Fault } from './fault.js';
import { firstLines, type Line, type Table } from './table.js';

export interface Header extends Line {
  readonly table: Table;
  /** Where each of the wanted columns stands, by key. */
  readonly positions: ReadonlyMap<string, number>;
}

export const SEARCHED_LINES = 50;
// The first lines of all tables are held at once.
const SEARCHED_CHARACTERS = 1 << 20;

/** The header is the row that names most of the columns, and so it also tells the delimiter or the sheet. */
export function findHeader(tables: readonly Table[], columns: Columns): Header {
  const readings = tables.map((table) => ({ table, ...firstLines(table, SEARCHED_LINES, SEARCHED_CHARACTERS) }));
  const candidates = readings.flatMap(({ table, lines }) =>
    lines.map((line) => {
      const keys = line.cells.map(columnKey);
      const named = [...columns.keys()].filter((key) => keys.includes(key)).length;
      return { ...line, table, keys, named, isLast: table.sheet !== undefined && line === lines.at(-1) };
    }),
  );
  const [best] = candidates.sort(
    (a, b) =>
      b.named - a.named || Number(a.isLast) - Number(b.isLast) || a.line - b.line || b.cells.length - a.cells.length,
  );
  const fault = readings[0]?.fault;
  if (fault && !best?.named) throw fault;
  if (!best) throw new Fault(1, 'the file is empty; give a header, and a row for each profile');

  const { line, cells, table, keys } = best;
  const missing = [...columns].filter(([key]) => !keys.includes(key)).map(([, name]) => quote(name));
  if (missing.length > 0) {
    const lack = `the template needs the column${missing.length > 1 ? 's' : ''} ${missing.join(', ')}`;
    const present = cells.filter(Boolean).slice(0, 30).map(quote).join(', ');
    throw new Fault(line, `${lack}, but the header has only ${present}; add or rename a column`);
  }
  for (const [key, name] of columns) {
    const [first, last] = [keys.indexOf(key) + 1, keys.lastIndexOf(key) + 1];
    if (first !== last)
      throw new Fault(
        line,
        `the header has ${quote(name)} twice, in columns ${first} and ${last}; rename or remove one`,
      );
  }
  const rival = candidates.find(
    (other) => other.table.sheet !== table.sheet && other.named === best.named && !other.isLast,
  );
  if (rival) throw twoSheets(line, table, rival.table);
  return { line, cells, table, positions: new Map([...columns.keys()].map((key) => [key, keys.indexOf(key)])) };
}

/** To read only one would leave the other's users out without a word. */
export function twoSheets(line: number, { sheet: one = '' }: Table, { sheet: other = '' }: Table): Fault {
  return new Fault(line, `the sheets ${quote(one)} and ${quote(other)} both fit; join them, or save each by itself`);
}
