import type { Database } from 'better-sqlite3';
import { nextRevision } from '../next-revision.js';
import type { HeadRow } from '../rows.js';
import { at, AT_ADDRESS, HEADS } from '../statements.js';
import type { Retention, Update } from '../store.js';
import { INSERTS } from './inserts.js';

/** Stores updates in one transaction, and gives the new tag of each. */
export type Commit = (updates: readonly Update[]) => (string | undefined)[];

export function prepareCommit(database: Database, retention: Retention): Commit {
  const head = database.prepare<unknown[], HeadRow>(`${HEADS} WHERE ${AT_ADDRESS}`);
  const inserts = Object.values(INSERTS).map((sql) => database.prepare(sql));
  const pruneRevisions = database.prepare(`DELETE FROM revisions WHERE ${AT_ADDRESS} AND revision <= ?`);
  const pruneChanges = database.prepare(
    'DELETE FROM changes WHERE sequence <= (SELECT max(sequence) FROM changes) - ?',
  );

  const apply = (update: Update, time: number): string | undefined => {
    const key = at(update.address);
    // SQLite numbers the change itself.
    const row = Object.assign(nextRevision(update, head.get(key), time), { sequence: null });
    if (row.revision > retention.revisions) pruneRevisions.run(key, row.revision - retention.revisions);
    for (const insert of inserts) insert.run(row);
    return row.etag ?? undefined;
  };

  const transaction = database.transaction((updates: readonly Update[]) => {
    const time = Date.now();
    const etags = updates.map((update) => apply(update, time));
    pruneChanges.run(retention.changes);
    return etags;
  });
  return (updates) => transaction.immediate(updates);
}
