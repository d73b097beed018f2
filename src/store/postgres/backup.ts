import { open, rm } from 'node:fs/promises';
import Sqlite, { type Database } from 'better-sqlite3';
import { flushing } from '../../runtime/flushing.js';
import { backupFailed } from '../sqlite/failure.js';
import { migrate } from '../sqlite/format.js';
import { insertInto, tablesOf } from '../sqlite/tables.js';
import { pagesOf } from './pages.js';
import type { Session } from './session.js';

/** Writes one snapshot as an SQLite store, a page at a time, with other work in between. */
export async function copyTo(session: Session, file: string): Promise<void> {
  const handle = await open(file, 'wx').catch((error: unknown) => Promise.reject(backupFailed(error)));
  try {
    await flushing(handle, () => fill(session, file));
  } catch (error) {
    await rm(file);
    throw backupFailed(error);
  } finally {
    await handle.close();
  }
}

async function fill(session: Session, file: string): Promise<void> {
  const copy = new Sqlite(file);
  try {
    // SQLite would wait for the disk on the main thread.
    copy.exec('PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY');
    migrate(copy);
    await copyTables(session, copy);
  } finally {
    copy.close();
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
