import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { Address } from '../../xcap/address.js';
import type { Sql, SqlValue } from '../sql.js';

/** A piece of SQL with its values. */
export class Clause {
  constructor(
    readonly text: string,
    readonly values: readonly SqlValue[] = [],
  ) {}
}

export const NOTHING = new Clause('');

/** A template in which a clause is SQL, and anything else a bound value, so users' text can never become SQL. */
export function clause(texts: TemplateStringsArray, ...parts: readonly (Clause | SqlValue)[]): Clause {
  const clauses = parts.map(asClause);
  return new Clause(
    texts.map((text, index) => text + (clauses[index]?.text ?? '')).join(''),
    clauses.flatMap(({ values }) => values),
  );
}

/** Those of `conditions` that are given. */
export function allOf(...conditions: readonly (Clause | undefined | false | '')[]): Clause {
  return joined([new Clause('1 = 1'), ...conditions.filter((condition) => condition instanceof Clause)], ' AND ');
}

export function oneOf(column: Clause, values: readonly SqlValue[]): Clause {
  return values.length > 0 ? clause`${column} IN (${joined(values, ', ')})` : clause`1 = 0`;
}

export function joined(parts: readonly (Clause | SqlValue)[], separator: string): Clause {
  const clauses = parts.map(asClause);
  return new Clause(
    clauses.map(({ text }) => text).join(separator),
    clauses.flatMap(({ values }) => values),
  );
}

/** The three columns of an address in the table of this alias. */
export const keyOf = (alias: string): Clause => new Clause(`${alias}.xui, ${alias}.auid, ${alias}.name`);

export function follows(alias: string, after: Address | undefined): Clause | undefined {
  return after && clause`(${keyOf(alias)}) > (${after.xui}, ${after.auid}, ${after.name})`;
}

/** A table of any number of rows of text, in one value. */
export function tableOf({ dialect }: Sql, columns: readonly string[], rows: readonly (readonly string[])[]): Clause {
  const fields = columns.map((column, index) => `value ->> ${index} AS ${column}`).join(', ');
  return new Clause(`(SELECT ${fields} FROM ${dialect.rows})`, [JSON.stringify(rows)]);
}

export function addressTable(sql: Sql, addresses: readonly Address[]): Clause {
  return tableOf(
    sql,
    ['xui', 'auid', 'name'],
    addresses.map(({ xui, auid, name }) => [xui, auid, name]),
  );
}

export async function scan<Row>(sql: Sql, { text, values }: Clause, alongKeys = false): Promise<Row[]> {
  // A store in memory answers at once, so page after page would leave radios no turn.
  await yieldToOthers();
  return sql.scan(text, values, { alongKeys });
}

/** For a statement that is run page after page, and joins and orders by primary keys alone. */
export const walk = <Row>(sql: Sql, page: Clause): Promise<Row[]> => scan(sql, page, true);

export async function count(sql: Sql, from: Clause): Promise<number> {
  const [row] = await scan<{ total: number }>(sql, clause`SELECT count(*) AS total ${from}`);
  return row?.total ?? 0;
}

/** A part of an ordered list: by its place, or after an address, which no concurrent write can shift. */
export interface Window {
  readonly limit: number;
  readonly offset?: number | undefined;
  readonly after?: Address | undefined;
}

export const windowOf = ({ limit, offset = 0 }: Window): Clause => clause`LIMIT ${limit} OFFSET ${offset}`;

function asClause(part: Clause | SqlValue): Clause {
  return part instanceof Clause ? part : new Clause('?', [part]);
}
