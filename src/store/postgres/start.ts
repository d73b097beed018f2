import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { messageOf, SettingsError } from '../../runtime/errors.js';
import { Connections } from './connections.js';
import { DatabaseFailure, NOT_PRIMARY, STATES } from './failure.js';
import { migrate } from './format.js';
import { requireOwnSessions } from './pooler.js';
import type { Session } from './session.js';
import { sslCure } from './ssl-mode.js';

const RETRY_MS = 500;

/** The start failed for want of a primary that answers, so the same settings may work later. */
class DatabaseAbsent extends SettingsError {}

type First<Result> = (session: Session) => Promise<Result>;

/** Connects to a database that is fit for a store and does the first work on it, or says why not, without the URL. */
export async function connect<Result>(
  url: string,
  log: Logger,
  first: First<Result>,
): Promise<{ connections: Connections; result: Result }> {
  const connections = connectionsTo(url, log);
  try {
    return { connections, result: await begin(connections, log, first) };
  } catch (error) {
    await connections.close();
    throw error;
  }
}

/**
 * Connects and brings the store to the current format, or leaves it untouched. With `knownSecret` an absent database
 * does not stop the start: work is refused, and `started` resolves once the database is there or `signal` aborts.
 */
export async function start(
  url: string,
  log: Logger,
  signal: AbortSignal,
  knownSecret?: Buffer,
): Promise<{ connections: Connections; secret: Buffer; started: Promise<void> }> {
  const connections = connectionsTo(url, log);
  try {
    return { connections, secret: await begin(connections, log, migrate), started: Promise.resolve() };
  } catch (error) {
    if (knownSecret && error instanceof DatabaseAbsent) {
      connections.refuse('The database has been out of reach since this node started. Try again.');
      return { connections, secret: knownSecret, started: keepTrying(connections, log, signal) };
    }
    await connections.close();
    throw error;
  }
}

async function keepTrying(connections: Connections, log: Logger, signal: AbortSignal): Promise<void> {
  let logged: string | undefined;
  while (!signal.aborted) {
    const cause = await begin(connections, log, migrate).then(() => undefined, messageOf);
    if (cause === undefined) return;
    if (cause !== logged) log.error({ cause }, 'started without the database');
    logged = cause;
    await sleep(RETRY_MS, undefined, { signal }).catch(() => undefined);
  }
}

function connectionsTo(url: string, log: Logger): Connections {
  // The password would be read as a host and a database, and errors name those.
  if (/:\/\/[^/?#]*[/?#].*@/s.test(url)) {
    throw new SettingsError('store: the URL has an @ after its host. Write / ? # and @ as %2F %3F %23 and %40.');
  }
  return new Connections(url, log);
}

async function begin<Result>(connections: Connections, log: Logger, first: First<Result>): Promise<Result> {
  try {
    await requireOwnSessions(connections);
    return await connections.probe(async (session) => {
      await inspect(session, log);
      return first(session);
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
