import type { Database } from 'better-sqlite3';
import { summarized } from '../next-revision.js';
import type { HeadRow } from '../rows.js';
import { at, AT_ADDRESS, HEADS } from '../statements.js';
import type { Resummary } from '../store.js';
import { prepareRelabel } from './labels.js';

export function prepareResummarize(database: Database): (summaries: readonly Resummary[]) => void {
  const headAt = database.prepare<unknown[], HeadRow>(`${HEADS} WHERE ${AT_ADDRESS}`);
  const update = database.prepare(
    `UPDATE documents SET user_key = ?, name_key = ?, organisation_key = ?, group_key = ?, summary = ? WHERE ${AT_ADDRESS}`,
  );
  const relabel = prepareRelabel(database);
  return (summaries) => {
    for (const { address, etag, summary } of summaries) {
      const key = at(address);
      const head = headAt.get(key);
      if (head?.etag !== etag) continue;
      const row = summarized(address, summary, head);
      update.run(row.user_key, row.name_key, row.organisation_key, row.group_key, row.summary, key);
      relabel(key, row);
    }
  };
}
