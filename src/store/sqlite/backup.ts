import { writeFile } from 'node:fs/promises';
import Sqlite, { type Database } from 'better-sqlite3';

/** Copies the store page by page, with other work in between. */
export async function copyTo(database: Database, file: string): Promise<void> {
  if (database.memory) {
    // A second connection cannot reach it, to hold a snapshot.
    await writeFile(file, database.serialize());
    return;
  }
  const source = new Sqlite(database.name, { readonly: true });
  try {
    // Without a snapshot held open, SQLite starts the copy over after every commit.
    source.exec('BEGIN');
    source.prepare('SELECT 1 FROM changes').get();
    await source.backup(file);
  } finally {
    source.close();
  }
}
