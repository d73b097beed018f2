import type { Database } from 'better-sqlite3';
import type { Address, Collection } from '../../xcap/address.js';
import { toChange, toDocumentInfo, toRevision, type ChangeRow, type DocumentRow, type RevisionRow } from '../rows.js';
import { fold, SEARCH_FIELDS } from '../search-keys.js';
import type { Change, DocumentInfo, Revision, Search, StoredDocument } from '../store.js';
import { AT_ADDRESS } from './commit.js';

export interface Queries {
  readonly read: (address: Address) => StoredDocument | undefined;
  readonly list: (collection: Collection) => DocumentInfo[];
  readonly search: (search: Search) => DocumentInfo[];
  readonly history: (address: Address) => Revision[];
  readonly readRevision: (address: Address, revision: number) => StoredDocument | undefined;
  readonly changesAfter: (sequence: number, limit: number) => Change[];
  readonly lastSequence: () => number;
}

const INFO = 'SELECT xui, auid, name, etag, modified, size, summary FROM documents';

const at = ({ xui, auid, name }: Address): string[] => [xui, auid, name];

export function prepareQueries(database: Database): Queries {
  const newest = database.prepare<unknown[], { etag: string | null; body: Buffer }>(
    `SELECT etag, body FROM revisions WHERE ${AT_ADDRESS} ORDER BY revision DESC LIMIT 1`,
  );
  const numbered = database.prepare<unknown[], StoredDocument>(
    `SELECT etag, body FROM revisions WHERE ${AT_ADDRESS} AND revision = ? AND etag NOT NULL`,
  );
  const members = database.prepare<unknown[], DocumentRow>(
    `${INFO} WHERE xui = ? AND auid = ? AND etag NOT NULL ORDER BY name`,
  );
  const revisions = database.prepare<unknown[], RevisionRow>(
    `SELECT revision, etag, time, author, action FROM revisions WHERE ${AT_ADDRESS} ORDER BY revision DESC`,
  );
  const changes = database.prepare<unknown[], ChangeRow>('SELECT * FROM changes WHERE sequence > ? ORDER BY 1 LIMIT ?');
  const last = database.prepare<[], number | null>('SELECT max(sequence) FROM changes').pluck();

  return {
    read(address) {
      const row = newest.get(at(address));
      return row?.etag ? { etag: row.etag, body: row.body } : undefined;
    },
    list: ({ xui, auid }) => members.all(xui, auid).map(toDocumentInfo),
    search: (search) => runSearch(database, search),
    history: (address) => revisions.all(at(address)).map(toRevision),
    readRevision: (address, revision) => numbered.get(at(address), revision),
    changesAfter: (sequence, limit) => changes.all(sequence, limit).map(toChange),
    lastSequence: () => last.get() ?? 0,
  };
}

function runSearch(database: Database, search: Search): DocumentInfo[] {
  const conditions = [search.deleted ? 'etag IS NULL' : 'etag NOT NULL'];
  const values: string[] = [];
  const where = (condition: string, ...bound: string[]): void => {
    conditions.push(condition);
    values.push(...bound);
  };
  const { text, auid, after } = search;
  if (auid) where('auid = ?', auid);
  if (after) where('(xui, auid, name) > (?, ?, ?)', ...at(after));
  for (const field of SEARCH_FIELDS) if (search[field]) where(`instr(${field}_key, ?)`, fold(search[field]));
  if (text) {
    const anywhere = SEARCH_FIELDS.map((field) => `instr(${field}_key, ?)`).join(' OR ');
    where(`(${anywhere})`, ...SEARCH_FIELDS.map(() => fold(text)));
  }
  const sql = `${INFO} WHERE ${conditions.join(' AND ')} ORDER BY xui, auid, name LIMIT ?`;
  return database.prepare<unknown[], DocumentRow>(sql).all(values, search.limit).map(toDocumentInfo);
}
