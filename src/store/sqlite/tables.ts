import type { Database } from 'better-sqlite3';

/** A table that both stores have. */
export interface Table {
  readonly name: string;
  readonly columns: readonly string[];
  /** The columns that tell its rows apart. */
  readonly key: readonly string[];
}

/** Asked of a store in the current format, so that a copy can forget no table and no column. */
export function tablesOf(database: Database): Table[] {
  const names = (sql: string, ...values: string[]): string[] =>
    database
      .prepare<string[], string>(sql)
      .pluck()
      .all(...values);
  return names("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%' ORDER BY name").map(
    (name) => {
      const primary = names('SELECT name FROM pragma_table_info(?) WHERE pk > 0 ORDER BY pk', name);
      const unique = `SELECT info.name FROM pragma_index_list(?) AS list, pragma_index_info(list.name) AS info
      WHERE list.origin = 'u' ORDER BY seqno`;
      return {
        name,
        columns: names('SELECT name FROM pragma_table_info(?)', name),
        key: primary.length > 0 ? primary : names(unique, name),
      };
    },
  );
}

/** Stores a row that is given by column. */
export function insertInto({ name, columns }: Table): string {
  return `INSERT INTO ${name} VALUES (${columns.map((column) => `:${column}`).join()})`;
}
