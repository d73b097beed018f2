import type { Database } from 'better-sqlite3';
import { etagOf } from '../etag.js';
import { searchKeys } from '../search-keys.js';
import type { Retention, Update } from '../store.js';

/** Stores updates in one transaction, and gives the new tag of each. */
export type Commit = (updates: readonly Update[]) => (string | undefined)[];

export const AT_ADDRESS = 'xui = ? AND auid = ? AND name = ?';

export function prepareCommit(database: Database, retention: Retention): Commit {
  const head = database.prepare<unknown[], { revision: number; etag: string | null }>(
    `SELECT revision, etag FROM documents WHERE ${AT_ADDRESS}`,
  );
  const putDocument = database.prepare('INSERT OR REPLACE INTO documents VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)');
  const deleteDocument = database.prepare(
    `UPDATE documents SET revision = ?, etag = NULL, modified = ? WHERE ${AT_ADDRESS}`,
  );
  const addRevision = database.prepare('INSERT INTO revisions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)');
  const pruneRevisions = database.prepare(`DELETE FROM revisions WHERE ${AT_ADDRESS} AND revision <= ?`);
  const addChange = database.prepare('INSERT INTO changes VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)');
  const pruneChanges = database.prepare(
    'DELETE FROM changes WHERE sequence <= (SELECT max(sequence) FROM changes) - ?',
  );

  const apply = ({ address, author, action, content }: Update, time: number): string | undefined => {
    const at = [address.xui, address.auid, address.name];
    const previous = head.get(at);
    const revision = (previous?.revision ?? 0) + 1;
    const etag = content && etagOf(revision, content.hash);
    if (content) {
      const { user, name, organisation, group } = searchKeys(address, content.summary);
      const summary = JSON.stringify(content.summary);
      putDocument.run(at, revision, etag, time, content.body.length, user, name, organisation, group, summary);
    } else {
      deleteDocument.run(revision, time, at);
    }
    if (revision > retention.revisions) pruneRevisions.run(at, revision - retention.revisions);
    addRevision.run(at, revision, etag, time, author, action, content?.body);
    addChange.run(at, revision, etag, previous?.etag, time, author, action);
    return etag;
  };

  const transaction = database.transaction((updates: readonly Update[]) => {
    const time = Date.now();
    const etags = updates.map((update) => apply(update, time));
    pruneChanges.run(retention.changes);
    return etags;
  });
  return (updates) => transaction.immediate(updates);
}
