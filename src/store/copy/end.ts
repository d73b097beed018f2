import type { Row, Table } from '../sqlite/tables.js';

/** One end of a copy: a store in the current format, within a transaction that keeps every server out. */
export interface End {
  count(table: Pick<Table, 'name'>): Promise<number>;
  clear(table: Table): Promise<unknown>;
  pages(table: Table): AsyncIterable<Row[]> | Iterable<Row[]>;
  add(table: Table, rows: readonly Row[]): Promise<void>;
  /** Without it the store stays as it was, in its own format version too. */
  commit(): Promise<void>;
}

export type Role = 'source' | 'target';

export type WithEnd = <Result>(location: string, role: Role, use: (end: End) => Promise<Result>) => Promise<Result>;
