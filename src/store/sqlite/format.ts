import type { Database } from 'better-sqlite3';
import { SettingsError } from '../../runtime/errors.js';
import { format2 } from '../format-2.js';
import { firstLabels } from '../labels.js';

// "XDMS"
const APPLICATION_ID = 0x58444d53;

/** Each entry takes a store from the format version of its index to the next. Released entries never change. */
const MIGRATIONS: readonly string[] = [
  `
  -- A deleted document keeps its row, with no etag, so that its revisions go on counting.
  CREATE TABLE documents (
    xui TEXT NOT NULL, auid TEXT NOT NULL, name TEXT NOT NULL,
    revision INTEGER NOT NULL, etag TEXT, modified INTEGER NOT NULL, size INTEGER NOT NULL,
    user_key TEXT NOT NULL, name_key TEXT NOT NULL, organisation_key TEXT NOT NULL, group_key TEXT NOT NULL,
    summary TEXT NOT NULL,
    PRIMARY KEY (xui, auid, name)
  ) STRICT, WITHOUT ROWID;

  -- Bodies stand only here; the current one is that of the document's newest revision.
  CREATE TABLE revisions (
    xui TEXT NOT NULL, auid TEXT NOT NULL, name TEXT NOT NULL, revision INTEGER NOT NULL,
    etag TEXT, time INTEGER NOT NULL, author TEXT NOT NULL, action TEXT NOT NULL, body BLOB,
    UNIQUE (xui, auid, name, revision)
  ) STRICT;

  CREATE TABLE changes (
    sequence INTEGER PRIMARY KEY,
    xui TEXT NOT NULL, auid TEXT NOT NULL, name TEXT NOT NULL, revision INTEGER NOT NULL,
    etag TEXT, previous_etag TEXT, time INTEGER NOT NULL, author TEXT NOT NULL, action TEXT NOT NULL
  ) STRICT;
  `,
  `${format2({ text: 'TEXT', integer: 'INTEGER', keyed: 'STRICT, WITHOUT ROWID' })}
  -- Has a row while the revisions of a large write are going in.
  CREATE TABLE unfinished (id INTEGER PRIMARY KEY) STRICT;
  INSERT INTO labels SELECT value, xui, auid, name FROM documents, json_each(labels_of(xui, summary)) WHERE etag IS NOT NULL;
  `,
];

export const FORMAT_VERSION = MIGRATIONS.length;

/** The format version of a store that this release can open; 0 for an empty database. */
export function formatVersion(database: Database): number {
  const version = database.pragma('user_version', { simple: true }) as number;
  const isOurs = database.pragma('application_id', { simple: true }) === APPLICATION_ID;
  if (!isOurs && database.prepare('SELECT 1 FROM sqlite_schema').get()) {
    throw new SettingsError(`store: ${database.name} is another program's database. Name another file.`);
  }
  if (version > FORMAT_VERSION) {
    throw new SettingsError(
      `store: ${database.name} has format version ${version}, which is newer than this release's ${FORMAT_VERSION}. Upgrade mc-xdms.`,
    );
  }
  return version;
}

export function migrate(database: Database): void {
  const pending = MIGRATIONS.slice(formatVersion(database));
  if (pending.length === 0) return;
  database.function('labels_of', (xui: string, summary: string) => JSON.stringify(firstLabels(xui, summary).added));
  database.transaction(() => {
    for (const migration of pending) database.exec(migration);
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${FORMAT_VERSION}`);
  })();
}
