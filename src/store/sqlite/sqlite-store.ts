import { randomBytes } from 'node:crypto';
import { collectionPath, documentPath, type Address } from '../../xcap/address.js';
import { BODY_COLUMNS, unpack, type BodyRow } from '../bodies.js';
import { createBodyCache, refresh } from '../body-cache.js';
import type { Etags } from '../group-commit.js';
import { Locks } from '../locks.js';
import { queriesOn } from '../queries.js';
import type { Sql, SqlValue } from '../sql.js';
import { at, AT_ADDRESS } from '../statements.js';
import type { Retention, Store, StoredDocument, Update } from '../store.js';
import { createWatchers } from '../watchers.js';
import { copyTo } from './backup.js';
import { createClaims } from './claims.js';
import { takeStore } from './connection.js';
import { backupFailed, unavailable } from './failure.js';
import { DIALECT, statementRunner } from './statements.js';
import { openLanes } from './threads.js';
import { createWrites } from './writes.js';

export function openSqliteStore(path: string, retention: Retention): Store {
  const { database, release } = takeStore(path);
  const { writer, scanner } = openLanes(database, retention);
  const run = promising(statementRunner(database));
  const sql: Sql = {
    dialect: DIALECT,
    query: <Row>(text: string, values?: readonly SqlValue[]) => run({ sql: text, values }) as Promise<Row[]>,
    scan: (text, values) => scanner.call({ sql: text, values }),
    transact: (statements) => writer.call(['run', statements]),
  };
  const current = database.prepare<unknown[], BodyRow>(`
    SELECT ${BODY_COLUMNS} FROM revisions AS kept
    WHERE (xui, auid, name, revision) = (SELECT xui, auid, name, revision FROM documents WHERE ${AT_ADDRESS} AND etag IS NOT NULL)`);
  const last = database.prepare<[], number | null>('SELECT max(sequence) FROM changes').pluck();
  const writes = createWrites(writer);
  const locks = new Locks();
  const { watch, wakeAll } = createWatchers();
  const secret = randomBytes(32);
  const claim = createClaims();

  // No other process writes, so reads may come from memory. While a document is being committed only the
  // database knows its state, and the cache stands aside.
  const cache = createBodyCache();
  const committing = new Set<Set<string>>();

  const read = (address: Address): StoredDocument | undefined => {
    const key = documentPath(address);
    const cached = cache.get(key);
    if (cached && !isCommitting(key)) return cached;
    const row = current.get(at(address));
    const document = row && unpack(row);
    if (document && !isCommitting(key)) cache.set(key, document);
    return document;
  };

  const isCommitting = (key: string): boolean => {
    for (const keys of committing) if (keys.has(key)) return true;
    return false;
  };

  const pastCache = async (updates: readonly Update[], commit: () => Promise<Etags>): Promise<Etags> => {
    const keys = updates.map(({ address }) => documentPath(address));
    const marks = new Set(keys);
    committing.add(marks);
    let etags: Etags = [];
    try {
      etags = await commit();
      return etags;
    } finally {
      keys.forEach((key, index) => refresh(cache, key, etags[index], updates[index]));
      committing.delete(marks);
      wakeAll();
    }
  };

  const store: Store = {
    ...queriesOn(sql),
    sql,
    read: promising(read),
    write: (collections, decide) =>
      locks.hold(collections.map(collectionPath), async () => {
        const updates = await decide(store);
        return updates.length > 0 ? writes.commit(updates, (step) => pastCache(updates, step)) : [];
      }),
    resummarize: writes.resummarize,
    lastSequence: promising(() => last.get() ?? 0),
    watch,
    secret: () => Promise.resolve(secret),
    claim: promising(claim),
    backup: (file) => copyTo(database, file).catch((error: unknown) => Promise.reject(backupFailed(error))),
    ping: promising(() => void last.get()),
    async close() {
      await locks.drained();
      await Promise.all([writer.close(), scanner.close()]);
      release();
    },
  };
  return store;
}

function promising<Parameters extends unknown[], Result>(
  query: (...parameters: Parameters) => Result,
): (...parameters: Parameters) => Promise<Result> {
  return (...parameters) => {
    try {
      return Promise.resolve(query(...parameters));
    } catch (error) {
      return Promise.reject(unavailable(error));
    }
  };
}
