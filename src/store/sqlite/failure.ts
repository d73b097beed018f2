import { codeOf, messageOf, StoreUnavailable } from '../../runtime/errors.js';
import { DISK_FULL } from '../store.js';

export function unavailable(error: unknown): StoreUnavailable {
  switch (codeOf(error)) {
    case 'SQLITE_FULL':
    case 'SQLITE_IOERR_SHMSIZE':
      return new StoreUnavailable(DISK_FULL, true);
    // SQLite does not tell a quota or a limit on file size from a failing disk.
    case 'SQLITE_IOERR_WRITE':
      return new StoreUnavailable(
        'The disk of the store is full or failing, and nothing was changed. Check its quota, the limit on file size, and the disk itself.',
        true,
      );
    default:
      return new StoreUnavailable(`The store failed (${messageOf(error)}). Check its disk.`);
  }
}

export function backupFailed(error: unknown): StoreUnavailable {
  if (error instanceof StoreUnavailable) return error;
  const message = `The backup could not be written (${messageOf(error)}). The server's temporary folder needs room for a copy of the store.`;
  return new StoreUnavailable(message, codeOf(error) === 'SQLITE_FULL');
}
