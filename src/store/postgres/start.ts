import type { Logger } from 'pino';
import { messageOf, SettingsError } from '../../runtime/errors.js';
import { Connections } from './connections.js';
import { DatabaseFailure, NOT_PRIMARY, STATES } from './failure.js';
import { migrate } from './format.js';
import { requireOwnSessions } from './pooler.js';
import type { Session } from './session.js';
import { sslCure } from './ssl-mode.js';

/** The start failed for want of a primary that answers, so the same settings may work later. */
export class DatabaseAbsent extends SettingsError {}

/** Connects and brings the store to the current format, or leaves it untouched and says why, without the URL. */
export async function start(url: string, log: Logger): Promise<{ connections: Connections; secret: Buffer }> {
  const connections = connectionsTo(url, log);
  try {
    return { connections, secret: await prepare(connections, log) };
  } catch (error) {
    await connections.close();
    throw error;
  }
}

export function connectionsTo(url: string, log: Logger): Connections {
  // The password would be read as a host and a database, and errors name those.
  if (/:\/\/[^/?#]*[/?#].*@/s.test(url)) {
    throw new SettingsError('store: the URL has an @ after its host. Write / ? # and @ as %2F %3F %23 and %40.');
  }
  return new Connections(url, log);
}

/** Checks the database and brings the store to the current format. Gives its secret. */
export async function prepare(connections: Connections, log: Logger): Promise<Buffer> {
  try {
    await requireOwnSessions(connections);
    return await connections.probe(async (session) => {
      await inspect(session, log);
      return migrate(session);
    });
  } catch (error) {
    throw explained(error);
  }
}

async function inspect(session: Session, log: Logger): Promise<void> {
  const [{ encoding = '', fsync } = {}] = await session.query<Partial<Record<string, string>>>(
    "SELECT current_setting('server_encoding') AS encoding, current_setting('fsync') AS fsync",
  );
  // SQL_ASCII keeps the bytes that it is given.
  if (encoding !== 'UTF8' && encoding !== 'SQL_ASCII') {
    throw new SettingsError(`store: the database has the encoding ${encoding}. Create one with ENCODING 'UTF8'.`);
  }
  if (fsync === 'off') log.warn('PostgreSQL runs with fsync=off, so a power cut can lose acknowledged writes');
}

function explained(error: unknown): SettingsError {
  if (error instanceof SettingsError) return error;
  const failure = error instanceof DatabaseFailure ? error : undefined;
  const detail = failure?.detail ?? messageOf(error);
  if (failure?.code === NOT_PRIMARY)
    return new DatabaseAbsent('store: the database is read-only. Name the primary, not a standby.');
  if (failure?.code === STATES.duplicateTable) {
    return new SettingsError(
      `store: the database holds another program's tables (${detail}). Name another database or schema.`,
    );
  }
  const cure = failure && (sslCure(failure) ?? poolerCure(failure));
  const general = 'Check the URL, that the database runs, and that the role may create tables in it.';
  const Kind = !cure && failure?.isLost ? DatabaseAbsent : SettingsError;
  return new Kind(`store: PostgreSQL cannot be used (${detail}). ${cure ?? general}`);
}

function poolerCure({ detail }: DatabaseFailure): string | undefined {
  return detail.includes('unsupported startup parameter')
    ? 'A pooler does not pass it on. Leave it out of the URL, and set it with ALTER ROLE … SET.'
    : undefined;
}
