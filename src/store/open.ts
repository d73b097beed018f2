import type { Logger } from 'pino';
import { isPostgres } from './location.js';
import { openSqliteStore } from './sqlite/sqlite-store.js';
import type { Retention, Store } from './store.js';

/**
 * `location` is a file's path, `:memory:` or the URL of a PostgreSQL database. With `knownSecret`, from an earlier
 * start, a database that is absent is waited for in the background.
 */
export async function openStore(
  location: string,
  retention: Retention,
  log: Logger,
  knownSecret?: Buffer,
): Promise<Store> {
  log.debug('opening the store');
  if (isPostgres(location)) {
    const { openPostgresStore } = await import('./postgres/postgres-store.js');
    return openPostgresStore(location, retention, log, knownSecret);
  }
  return openSqliteStore(location, retention);
}
