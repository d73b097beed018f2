import type { Database } from 'better-sqlite3';
import { recordChangesets } from '../changesets.js';
import type { NextRevision } from '../next-revision.js';
import { at, AT_ADDRESS } from '../statements.js';
import type { Retention, Update } from '../store.js';
import { prepareRelabel } from './labels.js';
import { prepareRevisions } from './revisions.js';
import type { Run } from './statements.js';

const LAST = 'SELECT max(sequence) FROM changes';

/** Within a transaction: stores updates, and gives the new tag of each. */
export type Commit = (updates: readonly Update[], time: number) => (string | undefined)[];

export function prepareCommit(database: Database, run: Run, retention: Retention): Commit {
  const putHead = database.prepare('INSERT OR REPLACE INTO documents VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)');
  const advanceHead = database.prepare(
    `UPDATE documents SET revision = ?, etag = ?, modified = ?, size = ? WHERE ${AT_ADDRESS}`,
  );
  // SQLite numbers the change itself.
  const addChange = database.prepare('INSERT INTO changes VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)');
  const [relabel, revisions] = [prepareRelabel(database), prepareRevisions(database, retention.revisions)];

  return (updates, time) => {
    const etags = updates.map((update) => {
      const key = at(update.address);
      const { row, head } = revisions.add(key, update, time);
      const { revision, etag } = row;
      if (row.summary === head?.summary) advanceHead.run(revision, etag, time, row.size, key);
      else putHead.run(key, headValues(row));
      addChange.run(key, revision, etag, row.previous_etag, time, row.author, row.action);
      relabel(key, row);
      revisions.prune(key, revision);
      return etag ?? undefined;
    });
    endCommit(
      run,
      updates.map(({ changeset }) => changeset),
      retention,
    );
    return etags;
  };
}

/** The columns of `documents` that follow the address. */
export function headValues(row: NextRevision): unknown[] {
  const { revision, etag, modified, size, user_key, name_key, organisation_key, group_key, summary } = row;
  return [revision, etag, modified, size, user_key, name_key, organisation_key, group_key, summary];
}

const PRUNE_CHANGES = `DELETE FROM changes WHERE sequence <= (${LAST}) - ?`;

/** `changesets` are those of the newest changes in the feed, one for each. */
export function endCommit(run: Run, changesets: readonly Update['changeset'][], retention: Retention): void {
  recordChangesets(changesets, LAST, retention).forEach(run);
  run({ sql: PRUNE_CHANGES, values: [retention.changes] });
}
