import { open, rm } from 'node:fs/promises';
import Sqlite, { type Database } from 'better-sqlite3';
import { backupFailed } from '../sqlite/failure.js';
import { migrate } from '../sqlite/format.js';
import { insertInto, tablesOf } from '../sqlite/tables.js';
import { pagesOf } from './pages.js';
import type { Session } from './session.js';

/** Writes one snapshot as an SQLite store, a page at a time, with other work in between. */
export async function copyTo(session: Session, file: string): Promise<void> {
  const handle = await open(file, 'wx').catch((error: unknown) => Promise.reject(backupFailed(error)));
  let copy: Database | undefined;
  try {
    copy = new Sqlite(file);
    // Waiting for the disk here would hold up requests; the file is synced once, at the end.
    copy.exec('PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY');
    migrate(copy);
    await copyTables(session, copy);
    await handle.sync();
  } catch (error) {
    await rm(file);
    throw backupFailed(error);
  } finally {
    copy?.close();
    await handle.close();
  }
}

async function copyTables(session: Session, copy: Database): Promise<void> {
  copy.exec('BEGIN');
  await session.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
  for (const table of tablesOf(copy)) {
    const insert = copy.prepare(insertInto(table));
    for await (const rows of pagesOf(session, table)) for (const row of rows) insert.run(row);
  }
  await session.query('COMMIT');
  copy.exec('COMMIT');
}
