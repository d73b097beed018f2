import { DatabaseFailure, NOT_PRIMARY } from './failure.js';
import { ABANDONED_MS, PATIENT_MS, PROMPT_MS, type Session } from './session.js';

/** What the store relies on, whatever the defaults of the database and the role. */
const SETTINGS = `
  -- Stronger levels, such as remote_apply, stay.
  SELECT set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), false);
  SET default_transaction_isolation = 'read committed';
  SET statement_timeout = ${PATIENT_MS};
  SET idle_in_transaction_session_timeout = ${ABANDONED_MS};
  -- The same for a host that vanishes in the middle of a statement.
  SET tcp_keepalives_idle = 5;
  SET tcp_keepalives_interval = 1;
  SET tcp_user_timeout = ${ABANDONED_MS};
  -- A statement that the node has given up would go on waiting, and keep its place among the database's connections.
  SET lock_timeout = ${PROMPT_MS - 1000};
  SELECT set_config(name, '500', false) FROM pg_settings
    WHERE name = 'client_connection_check_interval' AND version() ILIKE '%linux%';
  -- Each statement has one good plan, along a primary key, even if it is made while the tables are empty.
  SET plan_cache_mode = force_generic_plan;
  SET enable_seqscan = off;
  SET jit = off;
  SELECT set_config(name, 'lz4', false) FROM pg_settings
    WHERE name = 'default_toast_compression' AND 'lz4' = ANY (enumvals)`;

// A standby is read-only, and so is a former primary that has been fenced. Either may be behind.
const SERVER = `
  SELECT extract(epoch FROM pg_postmaster_start_time())::text AS started,
    current_setting('transaction_read_only') = 'off' AS writable`;

/** Readies a new connection, or refuses it. Gives what tells its server from any other. */
export async function setUp(session: Session): Promise<string> {
  const [, [server]] = await Promise.all([
    session.query(SETTINGS),
    session.query<{ started: string; writable: boolean }>(SERVER),
  ]);
  if (server?.writable) return server.started;
  throw new DatabaseFailure(Object.assign(new Error('it is a standby, or read-only'), { code: NOT_PRIMARY }));
}
