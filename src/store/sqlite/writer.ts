import type { Database } from 'better-sqlite3';
import { packageFile } from '../../runtime/package-file.js';
import { Thread } from '../../runtime/thread.js';
import type { Etags } from '../group-commit.js';
import type { Retention, Update } from '../store.js';
import { prepareCommit } from './commit.js';

export interface WriterSetup {
  readonly path: string;
  readonly retention: Retention;
}

export type WriterCall = { readonly updates: readonly Update[]; readonly last: boolean } | 'close';

/** Runs one transaction at a time. */
export interface Writer {
  commit(updates: readonly Update[]): Promise<Etags>;
  close(): Promise<void>;
}

// Copying a large batch to the thread in one piece would hold up reads.
const UPDATES_PER_CALL = 200;

export function openWriter(database: Database, retention: Retention): Writer {
  if (database.memory) {
    // No other connection can reach a database in memory, and there is no disk to wait for.
    const commit = prepareCommit(database, retention);
    return { commit: (updates) => Promise.resolve(updates).then(commit), close: () => Promise.resolve() };
  }
  const setup: WriterSetup = { path: database.name, retention };
  const thread = new Thread<WriterCall, Etags>(packageFile('dist/store/sqlite/writer-thread.js'), setup);
  let used = false;
  return {
    async commit(updates) {
      used = true;
      for (let start = 0; ; start += UPDATES_PER_CALL) {
        const end = start + UPDATES_PER_CALL;
        const last = end >= updates.length;
        const etags = await thread.call({ updates: updates.slice(start, end), last });
        if (last) return etags;
      }
    },
    async close() {
      if (used) await thread.call('close');
      await thread.close();
    },
  };
}
