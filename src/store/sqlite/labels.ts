import type { Database } from 'better-sqlite3';
import type { Relabelling } from '../labels.js';
import { AT_ADDRESS } from '../statements.js';

/** `key` is the document's address, as `at` gives it. */
export function prepareRelabel(database: Database): (key: readonly string[], change: Relabelling) => void {
  const add = database.prepare('INSERT OR IGNORE INTO labels VALUES (?, ?, ?, ?)');
  const remove = database.prepare(`DELETE FROM labels WHERE label = ? AND ${AT_ADDRESS}`);
  return (key, { added, removed }) => {
    for (const label of removed) remove.run(label, key);
    for (const label of added) add.run(label, key);
  };
}
