import type { Sequence } from '../../runtime/sequence.js';
import { SpooledList, withSpool, type List } from '../../runtime/spool.js';
import type { Base } from '../bodies.js';
import { recordChangesets } from '../changesets.js';
import type { Etags } from '../etag.js';
import { nextRevision, type NextRevision } from '../next-revision.js';
import { partsOf, UPDATES_PER_PART } from '../parts.js';
import type { Retention, Update } from '../store.js';
import { headIn, type Held } from './collection-locks.js';
import { columns } from './columns.js';
import { DatabaseFailure, outcomeUnknown } from './failure.js';
import { CHANNEL } from './heartbeat.js';
import { RELABEL, relabelValues } from './labels.js';
import { PATIENT_MS, type Session } from './session.js';

const REVISION_COLUMNS = ['xui', 'auid', 'name', 'revision', 'etag', 'time', 'author', 'action'] as const;
const REVISION_ARRAYS = '?::text[], ?::text[], ?::text[], ?::int[], ?::text[], ?::bigint[], ?::text[], ?::text[]';
const FOUND_BY = ['user_key', 'name_key', 'organisation_key', 'group_key', 'summary'] as const;

const AT_GIVEN = '(xui, auid, name) = (given.xui, given.auid, given.name)';

const BASES = `
  SELECT base.* FROM unnest(?::text[], ?::text[], ?::text[], ?::int[]) WITH ORDINALITY AS given (xui, auid, name, head, place)
  LEFT JOIN LATERAL (
    SELECT revision, body FROM revisions
    WHERE ${AT_GIVEN} AND revision = (SELECT coalesce(base, revision) FROM revisions WHERE ${AT_GIVEN} AND revision = head)
    LIMIT 1
  ) AS base ON true ORDER BY place`;

// Of the revisions before the oldest that is kept, later ones can need only its base.
const PRUNE_REVISIONS = `
  WITH old AS (
    SELECT old.* FROM unnest(?::text[], ?::text[], ?::text[], ?::int[]) AS given (xui, auid, name, oldest),
    LATERAL (SELECT base FROM revisions WHERE ${AT_GIVEN} AND revision = oldest LIMIT 1) AS kept,
    LATERAL (
      SELECT ctid AS place, pruned, revision IS NOT DISTINCT FROM kept.base AS needed FROM revisions
      WHERE ${AT_GIVEN} AND revision < oldest OFFSET 0
    ) AS old
  ), hidden AS (
    UPDATE revisions SET pruned = 1 WHERE ctid = ANY (ARRAY(SELECT place FROM old WHERE needed AND pruned IS NULL))
  )
  DELETE FROM revisions WHERE ctid = ANY (ARRAY(SELECT place FROM old WHERE NOT needed))`;

// The bodies come end to end in one binary value; in an array they would be sent as hexadecimal text.
const STORE = `
  WITH given AS (
    SELECT * FROM unnest(${REVISION_ARRAYS}, ?::int[], ${FOUND_BY.map(() => '?::text[]').join()}, ?::int[], ?::int[], ?::int[])
      AS given (${REVISION_COLUMNS.join()}, size, ${FOUND_BY.join()}, base, body_start, body_length)
  ), added AS (
    INSERT INTO revisions SELECT ${REVISION_COLUMNS.join()}, substr(?::bytea, body_start, body_length), base FROM given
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

const LAST = 'SELECT sequence FROM xdms_store';
const PRUNE = `DELETE FROM changes WHERE sequence <= (${LAST}) - ?`;

/** Stores the updates in the transaction that holds their collections, and ends it. */
export async function commit(
  session: Session,
  held: Held,
  updates: Sequence<Update>,
  retention: Retention,
): Promise<Etags> {
  if (updates.length === 0) return session.query('ROLLBACK');
  if (updates.length <= UPDATES_PER_PART) return store(session, held, updates, retention, []);
  return withSpool((spool) => store(session, held, updates, retention, new SpooledList(spool)));
}

/** `parts` keeps the rows for the feed until their turn. */
async function store(
  session: Session,
  held: Held,
  updates: Sequence<Update>,
  retention: Retention,
  parts: List<{ readonly changes: unknown[][] }>,
): Promise<Etags> {
  // Or a transaction that is known to be lost would be reported as one of unknown outcome.
  session.requireConnected();
  const send = (sql: string, values?: readonly unknown[]): Promise<unknown> => session.query(sql, values, PATIENT_MS);
  const changesets: Update['changeset'][] = [];
  const etags: (string | undefined)[] = [];
  const sent: Promise<unknown>[] = [];
  const time = Date.now();

  // A large write goes step by step. All of a small one, its COMMIT included, takes one round trip after its bases.
  for (const part of partsOf(updates)) {
    await Promise.all(sent.splice(0));
    const rows = await revisionsOf(session, held, part, time);
    const isFirst = parts.length === 0;
    // Before anything is sent, since it fails on a full disk.
    parts.push({ changes: columns(rows, ...REVISION_COLUMNS, 'previous_etag') });
    if (isFirst) sent.push(send('SET LOCAL lock_timeout = 0'));
    sent.push(send(STORE, storeValues(rows)));
    const labels = relabelValues(rows);
    if (labels) sent.push(send(RELABEL, labels));
    const full = rows.filter(({ revision }) => revision > retention.revisions);
    const oldest = full.map(({ revision }) => revision - retention.revisions + 1);
    if (full.length > 0) sent.push(send(PRUNE_REVISIONS, [...columns(full, 'xui', 'auid', 'name'), oldest]));
    for (const { changeset } of part) changesets.push(changeset);
    for (const { etag } of rows) etags.push(etag ?? undefined);
  }
  // From here to the commit all other writers wait, so it comes last.
  for (const { changes } of parts) {
    if (parts.length > 1) await Promise.all(sent.splice(0));
    sent.push(send(APPEND, changes));
  }
  for (const { sql, values } of recordChangesets(changesets, LAST, retention)) sent.push(send(sql, values));
  if (parts.length > 1) await Promise.all(sent.splice(0));
  sent.push(send(PRUNE, [retention.changes]));
  await confirm(sent, send(`NOTIFY ${CHANNEL}; COMMIT`));
  return etags;
}

/** Once COMMIT is sent, only the refusal of a statement before it proves that nothing was stored. */
async function confirm(statements: readonly Promise<unknown>[], committed: Promise<unknown>): Promise<void> {
  const results = await Promise.allSettled([...statements, committed]);
  const failed = results.find((result) => result.status === 'rejected');
  if (!failed) return;
  const error: unknown = failed.reason;
  throw failed !== results.at(-1) && error instanceof DatabaseFailure && error.refused ? error : outcomeUnknown();
}

async function revisionsOf(
  session: Session,
  held: Held,
  updates: readonly Update[],
  time: number,
): Promise<NextRevision[]> {
  const found = await held(updates.map(({ address }) => address));
  const heads = updates.map(({ address }) => headIn(found, address));
  const based = heads.map((head, index) => (head?.etag && updates[index]?.content ? head.revision : null));
  const addresses = columns(
    updates.map(({ address }) => address),
    'xui',
    'auid',
    'name',
  );
  const bases = based.some(Boolean)
    ? await session.query<Base | { body: null }>(BASES, [...addresses, based], PATIENT_MS)
    : [];
  return updates.map((update, index) => {
    const base = bases[index];
    // A token can name its holder with a NUL, which PostgreSQL's text cannot hold.
    const author = update.author.replaceAll('\0', '\uFFFD');
    return nextRevision({ ...update, author }, heads[index], base?.body ? base : undefined, time);
  });
}

function storeValues(rows: readonly NextRevision[]): unknown[] {
  let next = 1;
  const starts = rows.map(({ body }) => body && (next += body.length) - body.length);
  const bodies = Buffer.concat(rows.flatMap(({ body }) => body ?? []));
  return [
    ...columns(rows, ...REVISION_COLUMNS, 'size', ...FOUND_BY, 'base'),
    starts,
    rows.map(({ body }) => body?.length),
    bodies,
  ];
}
