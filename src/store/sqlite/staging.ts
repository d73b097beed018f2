// SQLite has one writer, so a large write must not be one long transaction. Its revisions, which are most of its bytes,
// go in by parts, unseen. The rest waits in temporary tables for one short transaction that makes it all count.
import { statfsSync } from 'node:fs';
import type { Database } from 'better-sqlite3';
import type { Etags } from '../etag.js';
import { at } from '../statements.js';
import type { NewChangeset, Retention, Update } from '../store.js';
import { endCommit, headValues } from './commit.js';
import { prepareRevisions } from './revisions.js';
import type { Run } from './statements.js';

const TABLES = `
  CREATE TEMP TABLE staged AS SELECT *, '' AS previous_etag, '' AS author, '' AS action FROM documents WHERE false;
  CREATE TEMP TABLE staged_revisions AS SELECT * FROM revisions WHERE false;
  CREATE TEMP TABLE staged_labels (added, label, xui, auid, name, PRIMARY KEY (added, label, xui, auid, name)) WITHOUT ROWID`;
const EMPTY = 'DELETE FROM staged; DELETE FROM staged_revisions; DELETE FROM staged_labels';
const FINISH = 'DELETE FROM unfinished';

const PUBLISH = `
  INSERT OR REPLACE INTO revisions SELECT * FROM staged_revisions;
  INSERT OR REPLACE INTO documents
  SELECT xui, auid, name, revision, etag, modified, size, user_key, name_key, organisation_key, group_key, summary FROM staged;
  INSERT INTO changes SELECT NULL, xui, auid, name, revision, etag, previous_etag, modified, author, action FROM staged ORDER BY rowid;
  DELETE FROM labels WHERE (label, xui, auid, name) IN (SELECT label, xui, auid, name FROM staged_labels WHERE added = 0);
  INSERT OR IGNORE INTO labels SELECT label, xui, auid, name FROM staged_labels WHERE added = 1`;

const UNPUBLISHED = `revision > coalesce(
  (SELECT revision FROM documents WHERE (xui, auid, name) = (revisions.xui, revisions.auid, revisions.name)), 0)`;

const ROWS_PER_TIDYING = 1000;
const SPARE_BYTES = 256 << 20;

/** Each is one transaction. One large write at a time goes `stage`…, `publish`, and in any case `tidy`…. */
export interface Staging {
  stage(updates: readonly Update[], isFirst: boolean): Etags;
  publish(count: number, changeset: NewChangeset | undefined): void;
  /** Prunes after a write that counts, and clears one away that does not. False while there is more to do. */
  tidy(isPublished: boolean): boolean;
}

export function prepareStaging(database: Database, run: Run, retention: Retention): Staging {
  database.exec(TABLES);
  const revisions = prepareRevisions(database, retention.revisions);
  const heldBack = prepareRevisions(database, retention.revisions, 'staged_revisions');
  const addRow = database.prepare('INSERT INTO staged VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)');
  const addLabel = database.prepare('INSERT INTO staged_labels VALUES (?, ?, ?, ?, ?)');
  const take = database
    .prepare<[number], [string, string, string, number]>(
      'DELETE FROM staged WHERE rowid IN (SELECT rowid FROM staged LIMIT ?) RETURNING xui, auid, name, revision',
    )
    .raw();
  const drop = database.prepare(
    `DELETE FROM revisions WHERE (xui, auid, name, revision) = (?, ?, ?, ?) AND ${UNPUBLISHED}`,
  );
  let [time, roomAtFirst] = [0, 0];
  // Only a write that found the store tidy can leave it so. What another has left waits for the next start.
  let wasTidy = false;

  return {
    stage(updates, isFirst) {
      const room = roomBeside(database);
      if (isFirst) {
        [time, roomAtFirst] = [Date.now(), room];
        database.exec(EMPTY);
        wasTidy = database.prepare('INSERT OR IGNORE INTO unfinished VALUES (1)').run().changes === 1;
      }
      // The store's file never shrinks, so a write that may yet be refused must not fill the disk with it.
      const place = room > Math.max(SPARE_BYTES, roomAtFirst / 2) ? revisions : heldBack;
      return updates.map((update) => {
        const key = at(update.address);
        const { row } = place.add(key, update, time);
        addRow.run(key, headValues(row), row.previous_etag, row.author, row.action);
        for (const label of row.removed) addLabel.run(0, label, key);
        for (const label of row.added) addLabel.run(1, label, key);
        return row.etag ?? undefined;
      });
    },
    publish(count, changeset) {
      const [staged] = run({ sql: 'SELECT count(*) AS count FROM staged' }) as [{ count: number }];
      // The temporary tables end with the thread, which is started anew if it dies.
      if (staged.count !== count) throw new Error('a part of the write was lost, and nothing was changed');
      database.exec(PUBLISH);
      if (wasTidy) database.exec(FINISH);
      endCommit(run, Array<Update['changeset']>(count).fill(changeset), retention);
    },
    tidy(isPublished) {
      const rows = take.all(ROWS_PER_TIDYING);
      for (const [xui, auid, name, revision] of rows) {
        if (isPublished) revisions.prune([xui, auid, name], revision);
        else drop.run(xui, auid, name, revision);
      }
      if (rows.length === 0) database.exec(wasTidy ? `${EMPTY}; ${FINISH}` : EMPTY);
      return rows.length === 0;
    },
  };
}

function roomBeside(database: Database): number {
  if (database.memory) return 0;
  const { bavail, bsize } = statfsSync(database.name);
  return bavail * bsize;
}

/** At the start: clears away the revisions of a large write that a crash, or a backup, has caught halfway. */
export function dropUnfinished(database: Database): void {
  if (!database.prepare('SELECT 1 FROM unfinished').get()) return;
  database.exec(`DELETE FROM revisions WHERE ${UNPUBLISHED}; DELETE FROM unfinished`);
}
