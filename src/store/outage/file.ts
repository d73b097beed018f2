// The outage copy's file: the current documents under the store's own column names, so that the same queries read both.
import { closeSync, mkdirSync, openSync, realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { codeOf, messageOf, SettingsError } from '../../runtime/errors.js';
import { FORMAT_VERSION } from '../sqlite/format.js';

// "XDMC"
const APPLICATION_ID = 0x58444d43;

const ADDRESS = 'xui TEXT NOT NULL, auid TEXT NOT NULL, name TEXT NOT NULL';
const TABLES = {
  documents: `(${ADDRESS}, revision INTEGER, etag TEXT, modified INTEGER, size INTEGER, print TEXT, summary TEXT,
    PRIMARY KEY (xui, auid, name))`,
  bodies: `(${ADDRESS}, etag TEXT NOT NULL, body BLOB NOT NULL, PRIMARY KEY (xui, auid, name))`,
  labels: `(label TEXT NOT NULL, ${ADDRESS}, PRIMARY KEY (label, xui, auid, name)) WITHOUT ROWID`,
  state: '(id INTEGER PRIMARY KEY, json TEXT NOT NULL)',
};

export function connect(path: string): Database {
  const database = new Sqlite(path);
  // A power cut may undo the last commits, each together with the time that it confirmed.
  database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 8000000');
  return database;
}

/** Takes the file for this process, or leaves it untouched and says why. */
export function takeFile(path: string): { database: Database; release: () => void } {
  const opened: Database[] = [];
  const release = (): void => opened.reverse().forEach((database) => database.close());
  try {
    mkdirSync(dirname(path), { recursive: true });
    // It will hold every document, and the key that signs Digest nonces.
    closeSync(openSync(path, 'a', 0o600));
    requireOurs(path);
    const lock = new Sqlite(`${realpathSync(path)}.lock`, { timeout: 0 });
    opened.push(lock);
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    const database = connect(path);
    opened.push(database);
    // Labels belong to the store's format, so a copy of any other is made anew.
    if (database.pragma('user_version', { simple: true }) !== FORMAT_VERSION) database.transaction(create)(database);
    return { database, release };
  } catch (error) {
    release();
    throw new SettingsError(
      codeOf(error) === 'SQLITE_BUSY'
        ? `outageReads.file: ${path} is in use by another server. Give each node a file of its own.`
        : `outageReads.file: ${path} cannot be used (${messageOf(error)}). Name a new file on a disk with room.`,
    );
  }
}

function requireOurs(path: string): void {
  const database = new Sqlite(path, { readonly: true });
  try {
    const isEmpty = !database.prepare('SELECT 1 FROM sqlite_schema').get();
    if (!isEmpty && database.pragma('application_id', { simple: true }) !== APPLICATION_ID)
      throw new Error('it is another database, and no outage copy');
  } finally {
    database.close();
  }
}

function create(database: Database): void {
  for (const [name, columns] of Object.entries(TABLES))
    database.exec(`DROP TABLE IF EXISTS ${name}; CREATE TABLE ${name} ${columns}`);
  database.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${FORMAT_VERSION}`);
}
