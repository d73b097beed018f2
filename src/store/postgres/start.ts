import type { Logger } from 'pino';
import { messageOf, SettingsError } from '../../runtime/errors.js';
import { Connections } from './connections.js';
import { DatabaseFailure, STATES } from './failure.js';
import { migrate } from './format.js';
import type { Session } from './session.js';

/** Connects and brings the store to the current format, or leaves it untouched and says why, without the URL. */
export async function start(url: string, log: Logger): Promise<{ connections: Connections; secret: Buffer }> {
  // The password would be read as a host and a database, and errors name those.
  if (/:\/\/[^/?#]*[/?#].*@/s.test(url)) {
    throw new SettingsError('store: the URL has an @ after its host. Write / ? # and @ as %2F %3F %23 and %40.');
  }
  const connections = new Connections(url, log);
  try {
    const secret = await connections.use(async (session) => {
      await inspect(session, log);
      return migrate(session);
    });
    return { connections, secret };
  } catch (error) {
    await connections.close();
    throw explained(error);
  }
}

async function inspect(session: Session, log: Logger): Promise<void> {
  const [{ encoding = '', readOnly, fsync } = {}] = await session.query<Partial<Record<string, string>>>(
    `SELECT current_setting('server_encoding') AS encoding, current_setting('transaction_read_only') AS "readOnly",
      current_setting('fsync') AS fsync`,
  );
  // SQL_ASCII keeps the bytes that it is given.
  if (encoding !== 'UTF8' && encoding !== 'SQL_ASCII') {
    throw new SettingsError(`store: the database has the encoding ${encoding}. Create one with ENCODING 'UTF8'.`);
  }
  if (readOnly === 'on') throw new SettingsError('store: the database is read-only. Name the primary, not a standby.');
  if (fsync === 'off') log.warn('PostgreSQL runs with fsync=off, so a power cut can lose acknowledged writes');
}

function explained(error: unknown): SettingsError {
  if (error instanceof SettingsError) return error;
  const { code, detail } = error instanceof DatabaseFailure ? error : { code: undefined, detail: messageOf(error) };
  return new SettingsError(
    code === STATES.duplicateTable
      ? `store: the database holds another program's tables (${detail}). Name another database or schema.`
      : `store: PostgreSQL cannot be used (${detail}). Check the URL, that the database runs, and that the role may create tables in it.`,
  );
}
