import type { Database } from 'better-sqlite3';
import type { Address, Collection } from '../../xcap/address.js';
import { toChange, toDocumentInfo, toRevision, type ChangeRow, type HeadRow, type RevisionRow } from '../rows.js';
import { at, AT_ADDRESS, CHANGES_AFTER, HISTORY, MEMBERS, REVISION, searchStatement } from '../statements.js';
import type { Change, DocumentInfo, Revision, Search, StoredDocument } from '../store.js';

export interface Queries {
  readonly read: (address: Address) => StoredDocument | undefined;
  readonly list: (collection: Collection) => DocumentInfo[];
  readonly search: (search: Search) => DocumentInfo[];
  readonly history: (address: Address) => Revision[];
  readonly readRevision: (address: Address, revision: number) => StoredDocument | undefined;
  readonly changesAfter: (sequence: number, limit: number) => Change[];
  readonly lastSequence: () => number;
}

export function prepareQueries(database: Database): Queries {
  const newest = database.prepare<unknown[], { etag: string | null; body: Buffer }>(
    `SELECT etag, body FROM revisions WHERE ${AT_ADDRESS} ORDER BY revision DESC LIMIT 1`,
  );
  const numbered = database.prepare<unknown[], StoredDocument>(REVISION);
  const members = database.prepare<unknown[], HeadRow>(MEMBERS);
  const revisions = database.prepare<unknown[], RevisionRow>(HISTORY);
  const changes = database.prepare<unknown[], ChangeRow>(CHANGES_AFTER);
  const last = database.prepare<[], number | null>('SELECT max(sequence) FROM changes').pluck();

  return {
    read(address) {
      const row = newest.get(at(address));
      return row?.etag ? { etag: row.etag, body: row.body } : undefined;
    },
    list: ({ xui, auid }) => members.all(xui, auid).map(toDocumentInfo),
    search(search) {
      const { sql, values } = searchStatement(search, 'instr');
      return database.prepare<unknown[], HeadRow>(sql).all(values).map(toDocumentInfo);
    },
    history: (address) => revisions.all(at(address)).map(toRevision),
    readRevision: (address, revision) => numbered.get(at(address), revision),
    changesAfter: (sequence, limit) => changes.all(sequence, limit).map(toChange),
    lastSequence: () => last.get() ?? 0,
  };
}
