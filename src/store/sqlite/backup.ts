import { open, writeFile } from 'node:fs/promises';
import Sqlite, { type Database } from 'better-sqlite3';
import { flushing } from '../../runtime/flushing.js';
import { packageFile } from '../../runtime/package-file.js';
import { Thread } from '../../runtime/thread.js';

export type CopyRequest = readonly [store: string, file: string];

export async function copyTo(database: Database, file: string): Promise<void> {
  if (database.memory) {
    // A second connection cannot reach it, to hold a snapshot.
    await writeFile(file, database.serialize());
    return;
  }
  const handle = await open(file, 'wx');
  // SQLite waits for the disk as it copies.
  const thread = new Thread<CopyRequest, void>(packageFile('dist/store/sqlite/backup-thread.js'), undefined);
  try {
    await flushing(handle, () => thread.call([database.name, file]));
  } finally {
    await Promise.all([thread.close(), handle.close()]);
  }
}

/** Copies the store as it is at the call. */
export async function copyPages([store, file]: CopyRequest): Promise<void> {
  const source = new Sqlite(store, { readonly: true });
  try {
    // Without a snapshot held open, SQLite starts the copy over after every commit.
    source.exec('BEGIN');
    source.prepare('SELECT 1 FROM changes').get();
    await source.backup(file);
  } finally {
    source.close();
  }
}
