import { randomBytes } from 'node:crypto';
import { collectionPath, documentPath, type Address } from '../../xcap/address.js';
import { createBodyCache, refresh } from '../body-cache.js';
import { groupCommit, type Etags } from '../group-commit.js';
import { Locks } from '../locks.js';
import type { Retention, Store, StoredDocument, Update } from '../store.js';
import { createWatchers } from '../watchers.js';
import { copyTo } from './backup.js';
import { createClaims } from './claims.js';
import { takeStore } from './connection.js';
import { backupFailed, unavailable } from './failure.js';
import { prepareQueries } from './queries.js';
import { openWriter } from './writer.js';

export function openSqliteStore(path: string, retention: Retention): Store {
  const { database, release } = takeStore(path);
  const queries = prepareQueries(database);
  const writer = openWriter(database, retention);
  const commitTogether = groupCommit((updates) => writer.commit(updates));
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
    const document = queries.read(address);
    if (document && !isCommitting(key)) cache.set(key, document);
    return document;
  };

  const isCommitting = (key: string): boolean => {
    for (const keys of committing) if (keys.has(key)) return true;
    return false;
  };

  const commit = async (updates: readonly Update[]): Promise<Etags> => {
    const keys = updates.map(({ address }) => documentPath(address));
    const marks = new Set(keys);
    committing.add(marks);
    let etags: Etags = [];
    try {
      etags = await commitTogether(updates);
      return etags;
    } catch (error) {
      throw unavailable(error);
    } finally {
      keys.forEach((key, index) => refresh(cache, key, etags[index], updates[index]?.content?.body));
      committing.delete(marks);
      wakeAll();
    }
  };

  const store: Store = {
    read: promising(read),
    list: promising(queries.list),
    write: (collections, decide) =>
      locks.hold(collections.map(collectionPath), async () => {
        const updates = await decide(store);
        return updates.length > 0 ? commit(updates) : [];
      }),
    search: promising(queries.search),
    history: promising(queries.history),
    readRevision: promising(queries.readRevision),
    changesAfter: promising(queries.changesAfter),
    lastSequence: promising(queries.lastSequence),
    watch,
    secret: () => Promise.resolve(secret),
    claim: promising(claim),
    backup: (file) => copyTo(database, file).catch((error: unknown) => Promise.reject(backupFailed(error))),
    ping: promising(() => void queries.lastSequence()),
    async close() {
      await locks.drained();
      await writer.close();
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
