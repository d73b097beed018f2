import { Socket } from 'node:net';
import pg from 'pg';
import type { Logger } from 'pino';
import { StoreUnavailable } from '../../runtime/errors.js';
import { within } from './deadline.js';
import { DatabaseFailure, STATES } from './failure.js';
import { Session, SESSION_SETTINGS } from './session.js';

const CONNECT_MS = 3000;
const IDLE_MS = 60_000;

/**
 * The pool. It has no limit and so no queue: each kind of work has a few lanes of its own in front of it, so that
 * none can take the connections of another.
 */
export class Connections {
  readonly #pool: pg.Pool;
  readonly #sockets = new Set<Socket>();
  readonly #setUp = new WeakSet<pg.PoolClient>();
  #refusal: string | undefined;

  constructor(
    url: string,
    private readonly log: Logger,
  ) {
    const types = new pg.TypeOverrides();
    // Times and sequence numbers stay far below 2^53.
    types.setTypeParser(pg.types.builtins.INT8, Number);
    this.#pool = new pg.Pool({
      connectionString: url,
      fallback_application_name: 'mc-xdms',
      max: Infinity,
      idleTimeoutMillis: IDLE_MS,
      // Only so that the pool ends an attempt that `#connect` has given up.
      connectionTimeoutMillis: 2 * CONNECT_MS,
      pipeline: true,
      types,
      stream: () => this.#newSocket(),
    });
    // A broken connection fails its statements, which is where it is dealt with.
    this.#pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
  }

  /** Lends a connection, unless work is being refused. If `work` throws, its transaction ends with the connection. */
  use<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
    return this.#refusal ? Promise.reject(new StoreUnavailable(this.#refusal)) : this.probe(work);
  }

  /** The same, also while work is being refused. */
  async probe<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
    const client = await this.#connect();
    const session = new Session(client, (error) => this.#report(error));
    try {
      if (!this.#setUp.has(client)) await session.query(SESSION_SETTINGS);
      this.#setUp.add(client);
      const result = await work(session);
      client.release();
      return result;
    } catch (error) {
      session.drop();
      client.release(true);
      throw error;
    }
  }

  /** Fails the work under way, and all further work until `resume`. */
  refuse(reason: string): void {
    this.#refusal = reason;
    for (const socket of this.#sockets) socket.destroy();
  }

  resume(): void {
    this.#refusal = undefined;
  }

  async close(): Promise<void> {
    const ended = this.#pool.ending ? undefined : this.#pool.end();
    // A silent database would never answer the goodbye.
    this.refuse('The server is shutting down.');
    await ended;
  }

  async #connect(): Promise<pg.PoolClient> {
    try {
      const connecting = this.#pool.connect();
      const returnIfLate = (): void =>
        void connecting.then(
          (client) => client.release(),
          () => undefined,
        );
      return await within(CONNECT_MS, connecting, returnIfLate);
    } catch (error) {
      throw this.#report(error);
    }
  }

  #newSocket(): Socket {
    const socket = new Socket();
    this.#sockets.add(socket);
    return socket.once('close', () => this.#sockets.delete(socket));
  }

  #report(error: unknown): DatabaseFailure {
    const failure = new DatabaseFailure(error);
    const isRoutine = failure.code === STATES.lockNotAvailable || failure.code === STATES.transactionFailed;
    if (!isRoutine && !this.#refusal) this.log.warn({ code: failure.code, cause: failure.detail }, 'database failure');
    return failure;
  }
}
