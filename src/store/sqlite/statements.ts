import type { Database, Statement as Prepared } from 'better-sqlite3';
import { LRUCache } from 'lru-cache';
import type { Dialect, Statement } from '../sql.js';

export const DIALECT: Dialect = {
  rows: 'json_each(?)',
  position: 'instr',
  field: (column, name) => `(${column} ->> '${name}')`,
};

/** Runs a statement, and gives the rows that it returns. */
export type Run = (statement: Statement) => unknown[];

export function statementRunner(database: Database): Run {
  const prepared = new LRUCache<string, Prepared>({ max: 200, memoMethod: (sql) => database.prepare(sql) });
  return ({ sql, values = [] }) => {
    const statement = prepared.memo(sql);
    // A JavaScript number would be bound as a float, which turns into "1.0" in text and is no LIMIT.
    const bound = values.map((value) => (Number.isInteger(value) ? BigInt(value as number) : value));
    if (statement.reader) return statement.all(bound);
    statement.run(bound);
    return [];
  };
}
