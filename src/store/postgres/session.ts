import type pg from 'pg';
import { within } from './deadline.js';
import type { DatabaseFailure } from './failure.js';

/** How long the database lets a node be silent in a transaction, before it takes the node's locks away. */
export const ABANDONED_MS = 10_000;
/** For a statement that may wait for the disk, a standby or another node's commit. */
export const PATIENT_MS = 30_000;
const PROMPT_MS = 5000;

/** What the store relies on, whatever the defaults of the database and the role. */
export const SESSION_SETTINGS = `
  -- Stronger levels, such as remote_apply, stay.
  SELECT set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), false);
  SET default_transaction_isolation = 'read committed';
  SET lock_timeout = 0;
  SET statement_timeout = ${PATIENT_MS};
  SET idle_in_transaction_session_timeout = ${ABANDONED_MS};
  -- The same for a host that vanishes in the middle of a statement.
  SET tcp_keepalives_idle = 5;
  SET tcp_keepalives_interval = 1;
  SET tcp_user_timeout = ${ABANDONED_MS};
  -- Each statement has one good plan, along a primary key, even if it is made while the tables are empty.
  SET plan_cache_mode = force_generic_plan;
  SET enable_seqscan = off;
  SET jit = off;
  SELECT set_config(name, 'lz4', false) FROM pg_settings
    WHERE name = 'default_toast_compression' AND 'lz4' = ANY (enumvals)`;

const prepared = new Map<string, { name: string; text: string }>();

/** One connection. Statements that are sent without waiting for each other share a round trip, and run in order. */
export class Session {
  constructor(
    private readonly client: pg.PoolClient,
    private readonly report: (error: unknown) => DatabaseFailure,
  ) {}

  /** With `values`, one for each `?`, the statement is prepared. */
  async query<Row>(sql: string, values?: readonly unknown[], patienceMs = PROMPT_MS): Promise<Row[]> {
    const statement = values ? { ...preparedFor(sql), values: [...values] } : { text: sql };
    try {
      return (await within(patienceMs, this.client.query(statement), () => this.drop())).rows as Row[];
    } catch (error) {
      throw this.report(error);
    }
  }

  async listen(channel: string, onNews: () => void): Promise<void> {
    this.client.on('notification', onNews);
    await this.query(`LISTEN ${channel}`);
  }

  requireConnected(): void {
    if (!this.client.connection.stream.writable) throw this.report(new Error('the connection has ended'));
  }

  /** Ends the connection without a goodbye, and with it any transaction. */
  drop(): void {
    this.client.connection.stream.destroy();
  }
}

function preparedFor(sql: string): { name: string; text: string } {
  let number = 0;
  const statement = prepared.get(sql) ?? { name: `s${prepared.size}`, text: sql.replaceAll('?', () => `$${++number}`) };
  prepared.set(sql, statement);
  return statement;
}
