import type { Database } from 'better-sqlite3';
import type { Base } from '../bodies.js';
import { nextRevision, type NextRevision } from '../next-revision.js';
import type { HeadRow } from '../rows.js';
import { AT_ADDRESS, HEADS } from '../statements.js';
import type { Update } from '../store.js';

/** `key` is the document's address, as `at` gives it. */
export interface Revisions {
  /** Stores the document's next revision, which counts only once its row in `documents` names it. */
  add(key: readonly string[], update: Update, time: number): { row: NextRevision; head: HeadRow | undefined };
  /** Drops what is too old now that `revision` is the newest. */
  prune(key: readonly string[], revision: number): void;
}

/** New revisions go into `table`. */
export function prepareRevisions(database: Database, kept: number, table = 'revisions'): Revisions {
  const headAt = database.prepare<unknown[], HeadRow>(`${HEADS} WHERE ${AT_ADDRESS}`);
  const baseAt = database.prepare<unknown[], Base>(`
    SELECT base.revision, base.body FROM revisions AS head JOIN revisions AS base USING (xui, auid, name)
    WHERE ${AT_ADDRESS} AND head.revision = ? AND base.revision = coalesce(head.base, head.revision)`);
  // It may meet one of a batch that failed and could not be cleared away.
  const insert = database.prepare(`INSERT OR REPLACE INTO ${table} VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, NULL)`);
  const baseOf = database
    .prepare<unknown[], number | null>(`SELECT base FROM revisions WHERE ${AT_ADDRESS} AND revision = ?`)
    .pluck();
  const drop = database.prepare(`DELETE FROM revisions WHERE ${AT_ADDRESS} AND revision < ? AND revision <> ?`);
  const hide = database.prepare(
    `UPDATE revisions SET pruned = 1 WHERE ${AT_ADDRESS} AND revision = ? AND pruned IS NULL`,
  );

  return {
    add(key, update, time) {
      const head = headAt.get(key);
      const base = update.content && head?.etag ? baseAt.get(key, head.revision) : undefined;
      const row = nextRevision(update, head, base, time);
      insert.run(key, row.revision, row.etag, time, row.author, row.action, row.body, row.base);
      return { row, head };
    },
    prune(key, revision) {
      const oldest = revision - kept + 1;
      // Of the revisions before the oldest that is kept, later ones can need only its base.
      const base = oldest > 1 ? baseOf.get(key, oldest) : undefined;
      if (base === undefined) return;
      drop.run(key, oldest, base ?? 0);
      if (base) hide.run(key, base);
    },
  };
}
