import pg from 'pg';
import { codeOf, messageOf, StoreUnavailable } from '../../runtime/errors.js';
import { DISK_FULL } from '../store.js';

/** The SQLSTATE codes that are told apart. */
export const STATES = {
  diskFull: '53100',
  lockNotAvailable: '55P03',
  transactionFailed: '25P02',
  duplicateTable: '42P07',
} as const;

/** The code of a database that has not answered in time. */
export const SILENT = 'ETIMEDOUT';

/** Any caller may see the message, so the database's own words, which name hosts and roles, are in `detail`. */
export class DatabaseFailure extends StoreUnavailable {
  readonly code: string | undefined;
  readonly detail: string;
  /** PostgreSQL itself refused the statement, which therefore had no effect. */
  readonly refused: boolean;

  constructor(error: unknown) {
    const code = codeOf(error);
    const refused = error instanceof pg.DatabaseError;
    const state = refused ? `refused the request (SQLSTATE ${code ?? ''})` : 'is out of reach';
    const full = code === STATES.diskFull;
    super(full ? DISK_FULL : `The database ${state}, and nothing was changed. Try again.`, full);
    this.code = code;
    // A host with several addresses fails with a code alone.
    this.detail = messageOf(error) || (code ?? '');
    this.refused = refused;
  }
}

export function outcomeUnknown(): StoreUnavailable {
  return new StoreUnavailable(
    'The database was lost during the commit, so the outcome is unknown: the write may or may not be stored. Read before you write again.',
  );
}
