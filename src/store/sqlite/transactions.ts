import type { Database } from 'better-sqlite3';
import { codeOf } from '../../runtime/errors.js';
import type { Statement } from '../sql.js';
import type { Resummary, Retention } from '../store.js';
import { prepareCommit, type Commit } from './commit.js';
import { allowCheckpoints } from './connection.js';
import { logTrimmer } from './log-trimmer.js';
import { prepareResummarize } from './resummarize.js';
import { prepareStaging, type Staging } from './staging.js';
import { statementRunner } from './statements.js';

/** All that writes to the store, each as one transaction. */
export interface Transactions extends Staging {
  commit: Commit;
  resummarize(summaries: readonly Resummary[]): void;
  run(statements: readonly Statement[]): unknown[][];
}

export type Work = { [Name in keyof Transactions]: [Name, ...Parameters<Transactions[Name]>] }[keyof Transactions];

export function prepareTransactions(database: Database, retention: Retention): (work: Work) => unknown {
  const run = statementRunner(database);
  const transactions: Transactions = {
    ...prepareStaging(database, run, retention),
    commit: prepareCommit(database, run, retention),
    resummarize: prepareResummarize(database),
    run: (statements) => statements.map(run),
  };
  const transaction = database.transaction(([name, ...given]: Work) =>
    (transactions[name] as (...values: unknown[]) => unknown)(...given),
  );
  const trim = logTrimmer(database);

  return (work) => {
    try {
      // The writes that wait for a publication go before its checkpoint, which takes as long again.
      if (work[0] === 'publish' || work[0] === 'tidy') allowCheckpoints(database, work[0] === 'tidy');
      return transaction.immediate(work);
    } catch (error) {
      if (/^SQLITE_(?:FULL|IOERR)/.test(codeOf(error) ?? '')) trim.now();
      throw error;
    } finally {
      trim.soon();
    }
  };
}
