import { quote } from '../../xcap/refusal.js';
import { columnKey, type Columns } from './columns.js';
import { Fault } from './fault.js';
import { readRecords, type CsvRecord } from './records.js';

export interface Header extends CsvRecord {
  readonly delimiter: string;
  /** Where each of the template's columns stands, by key. */
  readonly positions: ReadonlyMap<string, number>;
}

const DELIMITERS = [',', ';', '\t', '|'];
const SEARCHED_RECORDS = 50;

/** The header is the row that names most of the template's columns, and so it also tells the delimiter. */
export function findHeader(text: string, columns: Columns, stated: string | undefined): Header {
  const readings = (stated ? [stated] : DELIMITERS).map((delimiter) => ({
    delimiter,
    ...readRecords(text, delimiter, SEARCHED_RECORDS),
  }));
  const candidates = readings.flatMap(({ delimiter, records }) =>
    records.map((record) => {
      const keys = record.cells.map(columnKey);
      return { ...record, delimiter, keys, named: [...columns.keys()].filter((key) => keys.includes(key)).length };
    }),
  );
  const [best] = candidates.sort((a, b) => b.named - a.named || a.line - b.line || b.cells.length - a.cells.length);
  const fault = readings[0]?.fault;
  if (fault && !best?.named) throw fault;
  if (!best) throw new Fault(1, 'the file is empty; give a header, and a row for each profile');

  const { line, cells, delimiter, keys } = best;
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
  return { line, cells, delimiter, positions: new Map([...columns.keys()].map((key) => [key, keys.indexOf(key)])) };
}
