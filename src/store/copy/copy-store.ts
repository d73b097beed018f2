import { createHash } from 'node:crypto';
import Sqlite from 'better-sqlite3';
import { messageOf, SettingsError } from '../../runtime/errors.js';
import { isPostgres } from '../location.js';
import { DatabaseFailure } from '../postgres/failure.js';
import { migrate } from '../sqlite/format.js';
import { tablesOf, type Row, type Table } from '../sqlite/tables.js';
import type { End, WithEnd } from './end.js';
import { withPostgres } from './postgres-end.js';
import { withSqlite } from './sqlite-end.js';

export interface CopyProgress {
  readonly step: 'Copying' | 'Verifying';
  readonly table: string;
  readonly done: number;
  readonly total: number;
}

/** The copy was not made; the message says what the target holds now. */
export class CopyFailed extends Error {
  override readonly name = 'CopyFailed';
}

const DOCUMENTS = { name: 'documents' };

const withEnd: WithEnd = (location, role, use) =>
  (isPostgres(location) ? withPostgres : withSqlite)(location, role, use);

/** Copies a store that no server uses into an empty one, all or nothing. Gives the number of rows by table. */
export async function copyStore(
  from: string,
  to: string,
  report: (progress: CopyProgress) => void,
): Promise<Record<string, number>> {
  if (from === to) throw new SettingsError('store: the source and the target are the same.');
  return withEnd(from, 'source', (source) => withEnd(to, 'target', (target) => copy(source, target, report)));
}

export async function copy(
  source: End,
  target: End,
  report: (progress: CopyProgress) => void,
): Promise<Record<string, number>> {
  const tables = currentTables();
  const counts: Record<string, number> = {};
  let outcome = 'Nothing was copied.';
  try {
    if ((await target.count(DOCUMENTS)) > 0)
      throw new Error('the target is not empty. Name a new file or an empty database');
    for (const table of tables) counts[table.name] = await copyTable(source, target, table, report);
    outcome = 'The target is whole or empty; the same command tells which.';
    await target.commit();
    return counts;
  } catch (error) {
    throw new CopyFailed(
      `The copy failed (${error instanceof DatabaseFailure ? error.detail : messageOf(error)}). ${outcome}`,
    );
  }
}

async function copyTable(
  source: End,
  target: End,
  table: Table,
  report: (progress: CopyProgress) => void,
): Promise<number> {
  const total = await source.count(table);
  const pass = async (step: CopyProgress['step'], end: End, take?: (rows: Row[]) => Promise<void>): Promise<bigint> => {
    let [done, sum] = [0, 0n];
    for await (const page of end.pages(table)) {
      const rows = page.map(withoutNul);
      await take?.(rows);
      for (const row of rows) sum += digestOf(table, row);
      report({ step, table: table.name, done: (done += rows.length), total });
    }
    if (done !== total) throw new Error(`${done} of ${total} rows of ${table.name} were read`);
    return sum;
  };
  // A server that has only been started on the target has left notes of its own there.
  await target.clear(table);
  const sent = await pass('Copying', source, (rows) => target.add(table, rows));
  if (sent !== (await pass('Verifying', target))) throw new Error(`the copy of ${table.name} differs from the source`);
  return total;
}

// A token can name its holder with a NUL, which PostgreSQL's text cannot hold.
function withoutNul(row: Row): Row {
  return typeof row.author === 'string' ? { ...row, author: row.author.replaceAll('\0', '\uFFFD') } : row;
}

/** Digests are added up, so the order of the rows does not count. */
function digestOf({ columns }: Table, row: Row): bigint {
  const digest = createHash('sha256');
  for (const value of columns.map((column) => row[column])) {
    if (Buffer.isBuffer(value)) digest.update(`${value.length}:`).update(value);
    else digest.update(`${JSON.stringify(value)},`);
  }
  return BigInt(`0x${digest.digest('hex')}`);
}

function currentTables(): Table[] {
  const database = new Sqlite(':memory:');
  try {
    migrate(database);
    return tablesOf(database);
  } finally {
    database.close();
  }
}
