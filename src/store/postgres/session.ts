import { hash } from 'node:crypto';
import type pg from 'pg';
import { within } from './deadline.js';
import { DatabaseFailure, SILENT } from './failure.js';

/** How long the database lets a node be silent in a transaction, before it takes the node's locks away. */
export const ABANDONED_MS = 10_000;
/** For a statement that may wait for the disk, a standby or another node's commit. */
export const PATIENT_MS = 30_000;
export const PROMPT_MS = 5000;

const prepared = new Map<string, { name: string; text: string }>();

/** One loan of a connection. Statements that are sent without waiting for each other share a round trip, in order. */
export class Session {
  /** Why a statement failed, unless a later one was answered. */
  failure: DatabaseFailure | undefined;
  /** The statements sent so far, until one is answered. */
  #unanswered: string[] | undefined = [];

  constructor(private readonly client: pg.PoolClient) {}

  /** With `values`, one for each `?`, the statement is prepared. */
  async query<Row>(sql: string, values?: readonly unknown[], patienceMs = PROMPT_MS): Promise<Row[]> {
    const statement = values ? { values: [...values], ...preparedFor(sql) } : { text: sql };
    this.#unanswered?.push(sql);
    try {
      const { rows } = await within(patienceMs, this.client.query(statement), () => this.drop());
      this.#unanswered = this.failure = undefined;
      return rows as Row[];
    } catch (error) {
      const failure = new DatabaseFailure(error);
      this.failure ??= failure;
      throw failure;
    }
  }

  async listen(channel: string, onNews: () => void): Promise<void> {
    this.client.on('notification', onNews);
    await this.query(`LISTEN ${channel}`);
  }

  requireConnected(): void {
    if (!this.client.connection.stream.writable) throw new DatabaseFailure(new Error('the connection has ended'));
  }

  /** The connection ended before any answer, and what was sent cannot have stored anything. */
  wasDeadOnArrival(): boolean {
    const [sent, failure] = [this.#unanswered, this.failure];
    return !!sent && !!failure?.isLost && failure.code !== SILENT && !mayStore(sent);
  }

  /** Ends the connection without a goodbye, and with it any transaction. */
  drop(): void {
    this.client.connection.stream.destroy();
  }
}

function mayStore(statements: readonly string[]): boolean {
  const [first = ''] = statements;
  if (/^BEGIN\b/.test(first)) return statements.some((sql) => /\bCOMMIT\b/.test(sql));
  return statements.some((sql) => !/^\s*(?:SELECT|LISTEN)\b/.test(sql));
}

// Named for its text, so that no pooler can make one node run another's statement.
function preparedFor(sql: string): { name: string; text: string } {
  let number = 0;
  const statement = prepared.get(sql) ?? {
    name: hash('sha256', sql).slice(0, 16),
    text: sql.replaceAll('?', () => `$${++number}`),
  };
  prepared.set(sql, statement);
  return statement;
}
