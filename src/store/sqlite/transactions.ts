import type { Database } from 'better-sqlite3';
import { codeOf } from '../../runtime/errors.js';
import type { Statement } from '../sql.js';
import type { Resummary, Retention, Update } from '../store.js';
import { prepareCommit } from './commit.js';
import { logTrimmer } from './log-trimmer.js';
import { prepareResummarize } from './resummarize.js';
import { statementRunner } from './statements.js';

/** One transaction. A long list of updates comes in parts, of which all but the last have `more`. */
export type Work =
  | { readonly updates: readonly Update[]; readonly more: boolean }
  | { readonly summaries: readonly Resummary[] }
  | { readonly statements: readonly Statement[] };

export function prepareTransactions(database: Database, retention: Retention): (work: Work) => unknown {
  const run = statementRunner(database);
  const [commit, resummarize] = [prepareCommit(database, run, retention), prepareResummarize(database)];
  const trim = logTrimmer(database);
  const updates: Update[] = [];
  const transaction = database.transaction((work: Work): unknown => {
    if ('updates' in work) return commit(updates.splice(0));
    return 'statements' in work ? work.statements.map(run) : resummarize(work.summaries);
  });

  return (work) => {
    if ('updates' in work) {
      updates.push(...work.updates);
      if (work.more) return undefined;
    }
    try {
      return transaction.immediate(work);
    } catch (error) {
      if ('updates' in work) updates.length = 0;
      if (/^SQLITE_(?:FULL|IOERR)/.test(codeOf(error) ?? '')) trim.now();
      throw error;
    } finally {
      trim.soon();
    }
  };
}
