import type { Logger } from 'pino';
import { createBodyCache } from '../body-cache.js';
import { inLanes } from '../gather.js';
import { Locks } from '../locks.js';
import type { Retention, Store } from '../store.js';
import { createWatchers } from '../watchers.js';
import { copyTo } from './backup.js';
import { createClaims } from './claims.js';
import { heartbeat } from './heartbeat.js';
import { createQueries } from './queries.js';
import { createRead } from './reads.js';
import { start } from './start.js';
import { createWriter } from './writer.js';

/** With `knownSecret`, from an earlier start, it also opens while the database is absent. */
export async function openPostgresStore(
  url: string,
  retention: Retention,
  log: Logger,
  knownSecret?: Buffer,
): Promise<Store> {
  const stopped = new AbortController();
  const { connections, secret, started } = await start(url, log, stopped.signal, knownSecret);
  const closing = new AbortController();
  const cache = createBodyCache();
  const reader = { ...createQueries(connections), read: createRead(connections, cache) };
  const write = createWriter({ connections, reader, cache, retention }, closing.signal);
  // Writers of one node queue here, and so take no connection to wait for each other.
  const locks = new Locks();
  const backups = inLanes(1);
  const { watch, wakeAll } = createWatchers();
  const beating = started.then(() => heartbeat(connections, wakeAll, log, stopped.signal));

  return {
    ...reader,
    write: (collections, decide) => locks.hold(collections, () => write({ collections, decide })),
    watch,
    secret: () => Promise.resolve(secret),
    claim: createClaims(connections),
    backup: (file) => backups(() => connections.use((session) => copyTo(session, file))),
    ping: () => reader.lastSequence().then(() => undefined),
    async close() {
      closing.abort();
      await locks.drained();
      stopped.abort();
      await Promise.all([connections.close(), beating]);
    },
  };
}
