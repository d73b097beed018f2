import { existsSync, mkdirSync, realpathSync, statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { codeOf, messageOf, SettingsError } from '../../runtime/errors.js';
import { formatVersion, migrate } from './format.js';
import { dropUnfinished } from './staging.js';

export const IN_MEMORY = ':memory:';

// Writes wait while a checkpoint runs, and fewer checkpoints copy a busy page fewer times.
const PAGES_PER_CHECKPOINT = 4000;

/** Whether the commit that fills the log goes on to copy it into the store, before it returns. */
export function allowCheckpoints(database: Database, isAllowed: boolean): void {
  database.pragma(`wal_autocheckpoint = ${isAllowed ? PAGES_PER_CHECKPOINT : 0}`);
}

export function connect(path: string): Database {
  const database = new Sqlite(path);
  // For a new store: a row of `documents` then fits its page.
  database.pragma('page_size = 8192');
  database.pragma('journal_mode = WAL');
  allowCheckpoints(database, true);
  // The reader's cache is emptied after every commit, at a cost that grows with its size.
  database.pragma('cache_size = -4000');
  // A reopened WAL database falls back to NORMAL, which can lose the last commits when the power fails.
  database.pragma('synchronous = FULL');
  return database;
}

/** Takes the store for this process and brings it to the current format, or leaves it untouched and says why. */
export function takeStore(path: string, prepare = migrate): { database: Database; release: () => void } {
  const opened: Database[] = [];
  const release = (): void => {
    for (const database of opened.reverse()) database.close();
  };
  try {
    if (path !== IN_MEMORY) {
      mkdirSync(dirname(path), { recursive: true });
      if (existsSync(path)) inspect(path);
      // SQLite's own lock on a file beside the store: the system lifts it however the process ends.
      const lock = new Sqlite(`${existsSync(path) ? realpathSync(path) : path}.lock`, { timeout: 0 });
      opened.push(lock);
      lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    }
    const database = connect(path);
    opened.push(database);
    prepare(database);
    dropUnfinished(database);
    return { database, release };
  } catch (error) {
    release();
    throw explained(error, path);
  }
}

function inspect(path: string): void {
  const database = new Sqlite(path, { readonly: true });
  try {
    formatVersion(database);
  } finally {
    database.close();
  }
}

function explained(error: unknown, path: string): SettingsError {
  if (error instanceof SettingsError) return error;
  if (lacksRoom(error, path)) {
    return new SettingsError(
      `store: the disk of ${path} is full, or a quota is used up (${messageOf(error)}). Free some space, and start again.`,
    );
  }
  return new SettingsError(
    codeOf(error) === 'SQLITE_BUSY'
      ? `store: ${path} is in use by another server. Stop that one, name another file, or use PostgreSQL for several nodes.`
      : `store: ${path} cannot be opened (${messageOf(error)}). Name a store, or a new file in a writable folder.`,
  );
}

function lacksRoom(error: unknown, path: string): boolean {
  const code = codeOf(error) ?? '';
  if (/^(?:ENOSPC|EDQUOT|SQLITE_FULL|SQLITE_IOERR_(?:SHMSIZE|WRITE))$/.test(code)) return true;
  if (!/^SQLITE_(?:CANTOPEN|IOERR)/.test(code)) return false;
  // SQLite does not say why it could not make a file.
  const { bavail, files, ffree } = statfsSync(dirname(path));
  return bavail === 0 || (files > 0 && ffree === 0);
}
