import type { Database } from 'better-sqlite3';
import { packageFile } from '../../runtime/package-file.js';
import { Thread } from '../../runtime/thread.js';
import type { Statement } from '../sql.js';
import type { Retention } from '../store.js';
import { unavailable } from './failure.js';
import { statementRunner } from './statements.js';
import { prepareTransactions, type Work } from './transactions.js';

export interface ThreadSetup {
  readonly path: string;
  readonly retention: Retention;
}

/** Does one thing at a time, on a connection of its own. */
export interface Lane<Request> {
  call<Reply>(request: Request): Promise<Reply>;
  close(): Promise<void>;
}

export function openLanes(database: Database, retention: Retention): { writer: Lane<Work>; scanner: Lane<Statement> } {
  // No other connection can reach a database in memory, and there is no disk to wait for.
  if (database.memory)
    return { writer: inline(prepareTransactions(database, retention)), scanner: inline(statementRunner(database)) };
  const setup: ThreadSetup = { path: database.name, retention };
  return { writer: threaded('writer', setup), scanner: threaded('scanner', setup) };
}

const fail = (error: unknown): Promise<never> => Promise.reject(unavailable(error));

function inline<Request>(handle: (request: Request) => unknown): Lane<Request> {
  return {
    call: <Reply>(request: Request) => Promise.resolve(request).then(handle).catch(fail) as Promise<Reply>,
    close: () => Promise.resolve(),
  };
}

function threaded<Request>(name: string, setup: ThreadSetup): Lane<Request> {
  const thread = new Thread<Request | 'close', unknown>(packageFile(`dist/store/sqlite/${name}-thread.js`), setup);
  let used = false;
  return {
    call<Reply>(request: Request) {
      used = true;
      return thread.call(request).catch(fail) as Promise<Reply>;
    },
    async close() {
      if (used) await thread.call('close').catch(() => undefined);
      await thread.close();
    },
  };
}
