import { randomBytes } from 'node:crypto';
import type { Address, Collection } from '../../xcap/address.js';
import { BODY_COLUMNS, unpack, type BodyRow } from '../bodies.js';
import { inLanes } from '../gather.js';
import { Locks } from '../locks.js';
import { MEMBERS, queriesOn } from '../queries.js';
import { toDocumentInfo, type HeadRow } from '../rows.js';
import type { Sql, SqlValue } from '../sql.js';
import { at, AT_ADDRESS } from '../statements.js';
import type { DocumentInfo, Retention, Store, StoredDocument } from '../store.js';
import { createWatchers } from '../watchers.js';
import { copyTo } from './backup.js';
import { createClaims } from './claims.js';
import { takeStore } from './connection.js';
import { backupFailed, unavailable } from './failure.js';
import { ReadCache } from './read-cache.js';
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
  const members = database.prepare<[string, string], HeadRow>(MEMBERS);
  const { watch, wakeAll } = createWatchers();
  const cache = new ReadCache();
  const writes = createWrites(writer, cache, wakeAll);
  const locks = new Locks();
  const secret = randomBytes(32);
  const claim = createClaims();
  const backups = inLanes(1);

  const read = (address: Address): StoredDocument | undefined => {
    const row = current.get(at(address));
    return row && unpack(row);
  };
  const list = ({ xui, auid }: Collection): DocumentInfo[] => members.all(xui, auid).map(toDocumentInfo);

  const store: Store = {
    ...queriesOn(sql),
    sql,
    read: promising((address: Address) => cache.read(address, read)),
    list: promising((collection: Collection) => cache.list(collection, list)),
    write: (collections, decide) =>
      locks.hold(collections, async () => {
        const updates = await decide(store);
        return updates.length > 0 ? writes.commit(updates) : [];
      }),
    resummarize: writes.resummarize,
    lastSequence: promising(() => last.get() ?? 0),
    watch,
    secret: () => Promise.resolve(secret),
    claim: promising(claim),
    backup: (file) =>
      backups(() => copyTo(database, file)).catch((error: unknown) => Promise.reject(backupFailed(error))),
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
