import type { Database } from 'better-sqlite3';
import type { Base } from '../bodies.js';
import { recordChangesets } from '../changesets.js';
import { nextRevision } from '../next-revision.js';
import type { HeadRow } from '../rows.js';
import { at, AT_ADDRESS, HEADS } from '../statements.js';
import type { Retention, Update } from '../store.js';
import { prepareRelabel } from './labels.js';
import type { Run } from './statements.js';

const LAST = 'SELECT max(sequence) FROM changes';

/** Within a transaction: stores updates, and gives the new tag of each. */
export type Commit = (updates: readonly Update[]) => (string | undefined)[];

export function prepareCommit(database: Database, run: Run, retention: Retention): Commit {
  const headAt = database.prepare<unknown[], HeadRow>(`${HEADS} WHERE ${AT_ADDRESS}`);
  const baseAt = database.prepare<unknown[], Base>(`
    SELECT revision, body FROM revisions
    WHERE ${AT_ADDRESS} AND revision = (SELECT coalesce(base, revision) FROM revisions WHERE ${AT_ADDRESS} AND revision = ?)`);
  const putHead = database.prepare('INSERT OR REPLACE INTO documents VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)');
  const advanceHead = database.prepare(
    `UPDATE documents SET revision = ?, etag = ?, modified = ?, size = ? WHERE ${AT_ADDRESS}`,
  );
  const addRevision = database.prepare('INSERT INTO revisions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, NULL)');
  // SQLite numbers the change itself.
  const addChange = database.prepare('INSERT INTO changes VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)');
  const pruneChanges = database.prepare(`DELETE FROM changes WHERE sequence <= (${LAST}) - ?`);
  const [relabel, prune] = [prepareRelabel(database), preparePrune(database)];

  const apply = (update: Update, time: number): string | undefined => {
    const key = at(update.address);
    const head = headAt.get(key);
    const base = update.content && head?.etag ? baseAt.get(key, key, head.revision) : undefined;
    const row = nextRevision(update, head, base, time);
    const { revision, etag, author, action } = row;
    if (row.summary === head?.summary) advanceHead.run(revision, etag, time, row.size, key);
    else
      putHead.run(
        key,
        revision,
        etag,
        time,
        row.size,
        row.user_key,
        row.name_key,
        row.organisation_key,
        row.group_key,
        row.summary,
      );
    addRevision.run(key, revision, etag, time, author, action, row.body, row.base);
    addChange.run(key, revision, etag, row.previous_etag, time, author, action);
    relabel(key, row);
    if (revision > retention.revisions) prune(key, revision - retention.revisions + 1);
    return etag ?? undefined;
  };

  return (updates) => {
    const time = Date.now();
    const etags = updates.map((update) => apply(update, time));
    recordChangesets(updates, LAST, retention).forEach(run);
    pruneChanges.run(retention.changes);
    return etags;
  };
}

/** Drops the revisions before `oldest`, but for its base, which is the only one of them that later ones can need. */
function preparePrune(database: Database): (key: readonly string[], oldest: number) => void {
  const baseOf = database
    .prepare<unknown[], number | null>(`SELECT base FROM revisions WHERE ${AT_ADDRESS} AND revision = ?`)
    .pluck();
  const drop = database.prepare(`DELETE FROM revisions WHERE ${AT_ADDRESS} AND revision < ? AND revision <> ?`);
  const hide = database.prepare(
    `UPDATE revisions SET pruned = 1 WHERE ${AT_ADDRESS} AND revision = ? AND pruned IS NULL`,
  );
  return (key, oldest) => {
    const base = baseOf.get(key, oldest);
    // After the limit was raised, there is nothing that old but a base.
    if (base === undefined) return;
    drop.run(key, oldest, base ?? 0);
    if (base) hide.run(key, base);
  };
}
