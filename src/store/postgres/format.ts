import { randomBytes } from 'node:crypto';
import { SettingsError } from '../../runtime/errors.js';
import type { Session } from './session.js';

// "XDMS"
const MIGRATION_LOCK = 0x58444d53;
const MIGRATION_MS = 3_600_000;

// Ordered by bytes, as in SQLite, whatever the collation of the database.
const ADDRESS = 'xui text COLLATE "C" NOT NULL, auid text COLLATE "C" NOT NULL, name text COLLATE "C" NOT NULL';

/** Each entry takes a store from the format version of its index to the next. Released entries never change. */
const MIGRATIONS: readonly string[] = [
  `
  -- One row. Commits take their sequence numbers from it, and its lock puts them in order.
  CREATE TABLE xdms_store (version integer NOT NULL, sequence bigint NOT NULL, secret bytea);
  INSERT INTO xdms_store VALUES (0, 0, NULL);

  -- Rows to lock. Unlike advisory locks, any number of them can be held.
  CREATE TABLE collections (xui text COLLATE "C", auid text COLLATE "C", PRIMARY KEY (xui, auid));

  CREATE TABLE claims (key text COLLATE "C" PRIMARY KEY, expires bigint NOT NULL);

  -- These three have the columns of the SQLite store.
  CREATE TABLE documents (
    ${ADDRESS}, revision integer NOT NULL, etag text, modified bigint NOT NULL, size integer NOT NULL,
    user_key text NOT NULL, name_key text NOT NULL, organisation_key text NOT NULL, group_key text NOT NULL,
    summary text NOT NULL,
    PRIMARY KEY (xui, auid, name)
  );
  CREATE TABLE revisions (
    ${ADDRESS}, revision integer NOT NULL,
    etag text, time bigint NOT NULL, author text NOT NULL, action text NOT NULL, body bytea,
    PRIMARY KEY (xui, auid, name, revision)
  );
  CREATE TABLE changes (
    sequence bigint PRIMARY KEY, ${ADDRESS}, revision integer NOT NULL,
    etag text, previous_etag text, time bigint NOT NULL, author text NOT NULL, action text NOT NULL
  );
  `,
];

export const FORMAT_VERSION = MIGRATIONS.length;

/** Brings the store to the current format, one node at a time, and gives its secret. */
export async function migrate(session: Session): Promise<Buffer> {
  const run = <Row>(sql: string, values?: unknown[]): Promise<Row[]> => session.query(sql, values, MIGRATION_MS);
  await session.query('BEGIN; SET LOCAL statement_timeout = 0');
  await run(`SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
  const [exists] = await run(
    "SELECT FROM pg_tables WHERE tablename = 'xdms_store' AND schemaname = ANY (current_schemas(false))",
  );
  const [stored] = exists ? await run<{ version: number; secret: Buffer }>('SELECT * FROM xdms_store') : [];
  const { version, secret } = stored ?? { version: 0, secret: randomBytes(32) };
  if (version > FORMAT_VERSION) {
    throw new SettingsError(
      `store: the database has format version ${version}, which is newer than this release's ${FORMAT_VERSION}. Upgrade mc-xdms.`,
    );
  }
  if (version < FORMAT_VERSION) {
    for (const migration of MIGRATIONS.slice(version)) await run(migration);
    await run('UPDATE xdms_store SET version = ?, secret = ?', [FORMAT_VERSION, secret]);
  }
  await run('COMMIT');
  return secret;
}
