import type { Logger } from 'pino';
import { openSqliteStore } from './sqlite/sqlite-store.js';
import type { Retention, Store } from './store.js';

/** `location` is a file's path or `:memory:`. */
export async function openStore(location: string, retention: Retention, log: Logger): Promise<Store> {
  log.debug('opening the store');
  return Promise.resolve(openSqliteStore(location, retention));
}
