import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { SettingsError } from '../../runtime/errors.js';
import { format2 } from '../format-2.js';
import { firstLabels } from '../labels.js';
import type { HeadRow } from '../rows.js';
import { takeFromNodes } from './exclusive.js';
import { RELABEL, relabelValues } from './labels.js';
import type { Session } from './session.js';

// "XDMS"
const MIGRATION_LOCK = 0x58444d53;
/** For a statement that works on a whole store. */
export const LONG_MS = 3_600_000;
// Longer than a node waits for the answer to its heartbeat.
const SILENCE_MS = 3000;

// Ordered by bytes, as in SQLite, whatever the collation of the database.
const ADDRESS = 'xui text COLLATE "C" NOT NULL, auid text COLLATE "C" NOT NULL, name text COLLATE "C" NOT NULL';

type Run = <Row>(sql: string, values?: unknown[]) => Promise<Row[]>;

/** Each entry takes a store from the format version of its index to the next. Released entries never change. */
const MIGRATIONS: readonly (string | ((run: Run) => Promise<void>))[] = [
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
  async (run) => {
    // A table without a key cannot be updated while it is published, as by FOR ALL TABLES.
    await run('ALTER TABLE xdms_store ADD COLUMN id boolean PRIMARY KEY DEFAULT true CHECK (id)');
    await run(format2({ text: 'text COLLATE "C"', integer: 'bigint', keyed: '' }));
    await run(
      'DECLARE heads NO SCROLL CURSOR FOR SELECT xui, auid, name, summary FROM documents WHERE etag IS NOT NULL',
    );
    for (let heads; (heads = await run<HeadRow>('FETCH 2000 FROM heads')).length > 0;) {
      const labels = relabelValues(heads.map((head) => ({ ...head, ...firstLabels(head.xui, head.summary) })));
      if (labels) await run(RELABEL, labels);
    }
    await run('CLOSE heads');
  },
];

export const FORMAT_VERSION = MIGRATIONS.length;

export interface Stored {
  /** 0 for an empty database. */
  readonly version: number;
  readonly secret: Buffer;
}

/** Brings the store to the current format, one node at a time, and gives its secret. */
export async function migrate(session: Session): Promise<Buffer> {
  const stored = await beginMigration(session);
  // An older node that was left running would misread the new format until its next heartbeat. Kept waiting, it stops
  // serving now.
  if (stored.version > 0 && stored.version < FORMAT_VERSION && (await takeFromNodes(session))) await sleep(SILENCE_MS);
  await upgrade(session, stored);
  await session.query('COMMIT', undefined, LONG_MS);
  return stored.secret;
}

/** Begins a transaction, during which no other node starts on this database. */
export async function beginMigration(session: Session): Promise<Stored> {
  const run: Run = (sql) => session.query(sql, undefined, LONG_MS);
  await session.query('BEGIN; SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0');
  // Stores in different schemas of one database do not wait for each other.
  await run(`SELECT pg_advisory_xact_lock(${MIGRATION_LOCK}, hashtext(current_schema()))`);
  const [exists] = await run(
    "SELECT FROM pg_tables WHERE tablename = 'xdms_store' AND schemaname = ANY (current_schemas(false))",
  );
  const [stored = { version: 0, secret: randomBytes(32) }] = exists
    ? await run<Stored>('SELECT * FROM xdms_store')
    : [];
  if (stored.version > FORMAT_VERSION) {
    throw new SettingsError(
      `store: the database has format version ${stored.version}, which is newer than this release's ${FORMAT_VERSION}. Upgrade mc-xdms.`,
    );
  }
  return stored;
}

export async function upgrade(session: Session, { version, secret }: Stored): Promise<void> {
  if (version === FORMAT_VERSION) return;
  const run: Run = (sql, values) => session.query(sql, values, LONG_MS);
  for (const migration of MIGRATIONS.slice(version))
    await (typeof migration === 'string' ? run(migration) : migration(run));
  await run('UPDATE xdms_store SET version = ?, secret = ?', [FORMAT_VERSION, secret]);
}
