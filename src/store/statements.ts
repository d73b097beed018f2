// The SQL that both stores understand, with `?` for each value.
import type { Address } from '../xcap/address.js';
import { fold, SEARCH_FIELDS } from './search-keys.js';
import type { Search } from './store.js';

export const AT_ADDRESS = 'xui = ? AND auid = ? AND name = ?';

export const at = ({ xui, auid, name }: Address): string[] => [xui, auid, name];

export const HEADS = 'SELECT xui, auid, name, revision, etag, modified, size, summary FROM documents';

/** `position` is the store's function that finds one text in another. */
export function searchStatement(search: Search, position: string): { sql: string; values: (string | number)[] } {
  const conditions = [search.deleted ? 'etag IS NULL' : 'etag IS NOT NULL'];
  const values: string[] = [];
  const where = (condition: string, ...bound: string[]): void => {
    conditions.push(condition);
    values.push(...bound);
  };
  const occursIn = (field: string): string => `${position}(${field}_key, ?) > 0`;
  const { text, auid, after } = search;
  if (auid) where('auid = ?', auid);
  const keys = search.organisations?.map(fold);
  if (keys) where(`organisation_key IN (''${', ?'.repeat(keys.length)})`, ...keys);
  if (after) where('(xui, auid, name) > (?, ?, ?)', ...at(after));
  for (const field of SEARCH_FIELDS) if (search[field]) where(occursIn(field), fold(search[field]));
  if (text) where(`(${SEARCH_FIELDS.map(occursIn).join(' OR ')})`, ...SEARCH_FIELDS.map(() => fold(text)));
  return {
    sql: `${HEADS} WHERE ${conditions.join(' AND ')} ORDER BY xui, auid, name LIMIT ?`,
    values: [...values, search.limit],
  };
}
