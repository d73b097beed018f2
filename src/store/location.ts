import { SettingsError } from '../runtime/errors.js';

/** Whether a store's location is the URL of a PostgreSQL database, and not a file's path or `:memory:`. */
export function isPostgres(location: string): boolean {
  if (/^postgres(?:ql)?:\/\//i.test(location)) return true;
  // Taken for a path, a mistyped URL would become an empty store in a folder named after the password.
  if (location.includes('://')) throw new SettingsError('store: a URL has to begin with postgres:// or postgresql://.');
  return false;
}
