import { collectionPath } from '../../xcap/address.js';
import type { Etags } from '../group-commit.js';
import { nextRevision, type NextRevision } from '../next-revision.js';
import type { Retention, Update } from '../store.js';
import type { Held } from './collection-locks.js';
import { columns } from './columns.js';
import { DatabaseFailure, outcomeUnknown } from './failure.js';
import { CHANNEL } from './heartbeat.js';
import { PATIENT_MS, type Session } from './session.js';

const REVISION_COLUMNS = ['xui', 'auid', 'name', 'revision', 'etag', 'time', 'author', 'action'] as const;
const REVISION_ARRAYS = '?::text[], ?::text[], ?::text[], ?::int[], ?::text[], ?::bigint[], ?::text[], ?::text[]';
const FOUND_BY = ['user_key', 'name_key', 'organisation_key', 'group_key', 'summary'] as const;

// The bodies come end to end in one binary value; in an array they would be sent as hexadecimal text.
const STORE = `
  WITH given AS (
    SELECT * FROM unnest(${REVISION_ARRAYS}, ?::int[], ${FOUND_BY.map(() => '?::text[]').join()}, ?::int[])
      AS given (${REVISION_COLUMNS.join()}, size, ${FOUND_BY.join()}, body_start)
  ), added AS (
    INSERT INTO revisions SELECT ${REVISION_COLUMNS.join()}, substr(?::bytea, body_start, size) FROM given
  ), pruned AS (
    DELETE FROM revisions WHERE ctid = ANY (ARRAY(
      SELECT old.ctid FROM given, LATERAL (
        SELECT ctid FROM revisions
        WHERE (xui, auid, name) = (given.xui, given.auid, given.name) AND revision <= given.revision - ?::bigint
        OFFSET 0
      ) AS old
    ))
  )
  INSERT INTO documents SELECT xui, auid, name, revision, etag, time, size, ${FOUND_BY.join()} FROM given
  ON CONFLICT (xui, auid, name) DO UPDATE
  SET ${['revision', 'etag', 'modified', 'size', ...FOUND_BY].map((column) => `${column} = excluded.${column}`).join()}`;

// A sequence object would leave gaps, and let a later number become visible before an earlier one.
const APPEND = `
  WITH given AS (
    SELECT * FROM unnest(${REVISION_ARRAYS}, ?::text[]) WITH ORDINALITY
      AS given (${REVISION_COLUMNS.join()}, previous_etag, place)
  ), feed AS (
    UPDATE xdms_store SET sequence = sequence + (SELECT count(*) FROM given) RETURNING sequence
  )
  INSERT INTO changes (sequence, previous_etag, ${REVISION_COLUMNS.join()})
  SELECT sequence - (SELECT count(*) FROM given) + place, previous_etag, ${REVISION_COLUMNS.join()} FROM given, feed`;

const PRUNE = 'DELETE FROM changes WHERE sequence <= (SELECT sequence FROM xdms_store) - ?';

// Small enough that making one statement does not hold up reads.
const ROWS_PER_STATEMENT = 200;
const BYTES_PER_STATEMENT = 4 << 20;

/** Stores the updates in the transaction that holds their collections, and ends it. */
export async function commit(
  session: Session,
  held: Held,
  updates: readonly Update[],
  retention: Retention,
): Promise<Etags> {
  if (updates.length === 0) return session.query('ROLLBACK');
  // Or a transaction that is known to be lost would be reported as one of unknown outcome.
  session.requireConnected();
  const send = (sql: string, values?: unknown[]): Promise<unknown> => session.query(sql, values, PATIENT_MS);
  const parts: NextRevision[][] = [];
  const sent = [send('SET LOCAL lock_timeout = 0')];
  // A large write goes step by step. All of a small one, its COMMIT included, takes one round trip.
  const step = async (isFirst: boolean, sql: string, values: unknown[]): Promise<void> => {
    if (!isFirst) await Promise.all(sent.splice(0));
    sent.push(send(sql, values));
  };

  for (const rows of partsOf(updates, held)) {
    await step(parts.push(rows) === 1, STORE, [...storeValues(rows), retention.revisions]);
  }
  // From here to the commit all other writers wait, so it comes last.
  for (const rows of parts) await step(parts.length === 1, APPEND, columns(rows, ...REVISION_COLUMNS, 'previous_etag'));
  if (parts.length > 1) await Promise.all(sent.splice(0));
  sent.push(send(PRUNE, [retention.changes]));
  await confirm(sent, send(`NOTIFY ${CHANNEL}; COMMIT`));
  return parts.flat().map(({ etag }) => etag ?? undefined);
}

/** Once COMMIT is sent, only the refusal of a statement before it proves that nothing was stored. */
async function confirm(statements: readonly Promise<unknown>[], committed: Promise<unknown>): Promise<void> {
  const results = await Promise.allSettled([...statements, committed]);
  const failed = results.find((result) => result.status === 'rejected');
  if (!failed) return;
  const error: unknown = failed.reason;
  throw failed !== results.at(-1) && error instanceof DatabaseFailure && error.refused ? error : outcomeUnknown();
}

function* partsOf(updates: readonly Update[], held: Held): Generator<NextRevision[]> {
  const time = Date.now();
  let rows: NextRevision[] = [];
  let bytes = 0;
  for (const update of updates) {
    const { address, author, content } = update;
    const head = held.get(collectionPath(address))?.find(({ name }) => name === address.name);
    // A token can name its holder with a NUL, which PostgreSQL's text cannot hold.
    rows.push(nextRevision({ ...update, author: author.replaceAll('\0', '\uFFFD') }, head, time));
    bytes += content?.body.length ?? 0;
    if (rows.length < ROWS_PER_STATEMENT && bytes < BYTES_PER_STATEMENT) continue;
    yield rows;
    [rows, bytes] = [[], 0];
  }
  if (rows.length > 0) yield rows;
}

function storeValues(rows: readonly NextRevision[]): unknown[] {
  let next = 1;
  const starts = rows.map(({ body }) => body && (next += body.length) - body.length);
  const bodies = Buffer.concat(rows.flatMap(({ body }) => body ?? []));
  return [...columns(rows, ...REVISION_COLUMNS, 'size', ...FOUND_BY), starts, bodies];
}
