import type { Logger } from 'pino';
import { SettingsError } from '../runtime/errors.js';
import { openSqliteStore } from './sqlite/sqlite-store.js';
import type { Retention, Store } from './store.js';

/** `location` is a file's path, `:memory:` or the URL of a PostgreSQL database. */
export async function openStore(location: string, retention: Retention, log: Logger): Promise<Store> {
  log.debug('opening the store');
  if (/^postgres(?:ql)?:\/\//i.test(location)) {
    const { openPostgresStore } = await import('./postgres/postgres-store.js');
    return openPostgresStore(location, retention, log);
  }
  // Taken for a path, a mistyped URL would become an empty store in a folder named after the password.
  if (location.includes('://')) throw new SettingsError('store: a URL has to begin with postgres:// or postgresql://.');
  return openSqliteStore(location, retention);
}
