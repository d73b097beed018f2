import pg from 'pg';
import { codeOf, messageOf, StoreUnavailable } from '../../runtime/errors.js';
import { DISK_FULL } from '../store.js';

/** The SQLSTATE codes, and one class of them, that are told apart. */
export const STATES = {
  diskFull: '53100',
  lockNotAvailable: '55P03',
  transactionFailed: '25P02',
  noSuchTableOrRight: '42',
  duplicateTable: '42P07',
} as const;

/** The code of a database that has not answered in time. */
export const SILENT = 'ETIMEDOUT';
/** The code of a database that may be behind. It is PostgreSQL's own for a write there. */
export const NOT_PRIMARY = '25006';

// The connection has failed, or the server has ended it or takes none now.
const LOST = /^(?:08|57P0|53300)/;
// A prepared statement is missing, or is there already.
const SHARED_SESSION = ['26000', '42P05'];

/** Any caller may see the message, so the database's own words, which name hosts and roles, are in `detail`. */
export class DatabaseFailure extends StoreUnavailable {
  readonly code: string | undefined;
  readonly detail: string;
  /** PostgreSQL itself refused the statement, which therefore had no effect. */
  readonly refused: boolean;
  /** The fault is in the connection, and not in the statement. */
  readonly isLost: boolean;

  constructor(error: unknown) {
    const code = codeOf(error);
    const refused = error instanceof pg.DatabaseError;
    const state = refused ? `refused the request (SQLSTATE ${code ?? ''})` : 'is out of reach';
    const full = code === STATES.diskFull;
    super(full ? DISK_FULL : `The database ${state}, and nothing was changed. Try again.`, full);
    this.code = code;
    // A host with several addresses fails with a code alone.
    this.detail = messageOf(error) || (code ?? '');
    if (SHARED_SESSION.includes(code ?? '')) this.detail += '; a pooler has to be in session mode';
    this.refused = refused;
    this.isLost = refused ? LOST.test(code ?? '') : !(error instanceof TypeError);
  }
}

export function outcomeUnknown(): StoreUnavailable {
  return new StoreUnavailable(
    'The database was lost during the commit, so the outcome is unknown: the write may or may not be stored. Read before you write again.',
  );
}
