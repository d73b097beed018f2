export type SqlValue = string | number | null;

/** With a `?` for each value, and no other question mark. */
export interface Statement {
  readonly sql: string;
  readonly values?: readonly SqlValue[] | undefined;
}

/** The few things that SQLite and PostgreSQL write differently. */
export interface Dialect {
  /**
   * A table of the rows in one value, a JSON array of arrays. A column is `value ->> 0`, in a CAST if it is a number.
   * Before ON CONFLICT, SQLite needs the SELECT to have a WHERE.
   */
  readonly rows: string;
  /** The function that finds one text in another. */
  readonly position: string;
  /** A text field of a column that holds a JSON object. */
  field(column: string, name: string): string;
}

/** The way to the tables beside the documents, so that their code is written once. Throws `StoreUnavailable`. */
export interface Sql {
  readonly dialect: Dialect;
  /** Reads a few rows by their key. */
  query<Row>(sql: string, values?: readonly SqlValue[]): Promise<Row[]>;
  /**
   * Reads any number of rows, where it holds up no radio's request. With `alongKeys`, it follows primary keys whatever
   * the statistics say, so that one page of a long list costs only its own rows.
   */
  scan<Row>(sql: string, values?: readonly SqlValue[], plan?: { readonly alongKeys: boolean }): Promise<Row[]>;
  /** Runs the statements all or nothing. Resolves with the rows that each returns, once they are durable. */
  transact(statements: readonly Statement[]): Promise<unknown[][]>;
}
