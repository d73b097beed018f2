import Sqlite, { type Database } from 'better-sqlite3';

/** Copies the store page by page, with other work in between. */
export async function copyTo(database: Database, file: string): Promise<void> {
  if (database.memory) {
    await database.backup(file);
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
