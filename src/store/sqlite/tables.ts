import type { Database } from 'better-sqlite3';

export type Row = Readonly<Record<string, string | number | Buffer | null>>;

/** A table that both stores have. */
export interface Table {
  readonly name: string;
  readonly columns: readonly string[];
}

/** Asked of a store in the current format, so that a copy can forget no table and no column. */
export function tablesOf(database: Database): Table[] {
  const names = (sql: string, ...values: string[]): string[] =>
    database
      .prepare<string[], string>(sql)
      .pluck()
      .all(...values);
  const tables = names(
    "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%' AND name <> 'unfinished' ORDER BY name",
  );
  return tables.map((name) => ({ name, columns: names('SELECT name FROM pragma_table_info(?)', name) }));
}

/** Revisions hold the bodies, so few of them fill the memory. */
export function rowsPerPage({ name }: Table): number {
  return name === 'revisions' ? 32 : 200;
}

/** Stores a row that is given by column. */
export function insertInto({ name, columns }: Table): string {
  return `INSERT INTO ${name} VALUES (${columns.map((column) => `:${column}`).join()})`;
}
