import { Socket } from 'node:net';
import pg from 'pg';
import type { Logger } from 'pino';
import { StoreUnavailable } from '../../runtime/errors.js';
import { within } from './deadline.js';
import { DatabaseFailure, STATES } from './failure.js';
import { setUp } from './session-setup.js';
import { Session } from './session.js';
import { withExplicitSslMode } from './ssl-mode.js';

const MOST = 18;
const CONNECT_MS = 3000;
const IDLE_MS = 60_000;
const LOG_AGAIN_MS = 5000;

type Work<Result> = (session: Session) => Promise<Result>;

/**
 * The pool. Each kind of work has a few lanes of its own in front of it, so that none can take the connections of
 * another. The lanes add up to the pool's size, so there is no queue here.
 */
export class Connections {
  readonly #pool: pg.Pool;
  readonly #sockets = new Set<Socket>();
  /** The connections that are set up, each with the server that it reached. */
  readonly #servers = new Map<pg.PoolClient, string>();
  #refusal: string | undefined;
  #logged = { causes: new Set<string>(), until: 0 };

  constructor(
    url: string,
    private readonly log: Logger,
  ) {
    const types = new pg.TypeOverrides();
    // Times and sequence numbers stay far below 2^53.
    types.setTypeParser(pg.types.builtins.INT8, Number);
    this.#pool = new pg.Pool({
      connectionString: withExplicitSslMode(url),
      fallback_application_name: 'mc-xdms',
      max: MOST,
      idleTimeoutMillis: IDLE_MS,
      // Only so that the pool ends an attempt that `#connect` has given up.
      connectionTimeoutMillis: 2 * CONNECT_MS,
      pipeline: true,
      types,
      stream: () => this.#newSocket(),
    });
    // A broken connection fails its statements, which is where it is dealt with.
    this.#pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
    this.#pool.on('remove', (client) => this.#servers.delete(client));
  }

  /** Lends a connection, unless work is being refused. If `work` throws, its transaction ends with the connection. */
  use<Result>(work: Work<Result>): Promise<Result> {
    return this.#refusal ? Promise.reject(new StoreUnavailable(this.#refusal)) : this.probe(work);
  }

  /** The same, also while work is being refused. */
  async probe<Result>(work: Work<Result>): Promise<Result> {
    const client = await this.#connect();
    const hasIdled = this.#servers.has(client);
    const session = new Session(client);
    try {
      if (!hasIdled) this.#admit(client, await setUp(session));
      const result = await work(session);
      client.release();
      return result;
    } catch (error) {
      discard(client);
      // The database, or a proxy, closed it while it was idle. Each try uses up one such connection.
      if (hasIdled && session.wasDeadOnArrival()) return this.use(work);
      this.#report(session.failure ?? error);
      throw error;
    }
  }

  /** Lends a connection that is neither set up nor checked, and closes it afterwards. */
  async bare<Result>(work: Work<Result>): Promise<Result> {
    const client = await this.#connect();
    return work(new Session(client)).finally(() => discard(client));
  }

  /** Fails all further work until `resume`. */
  refuse(reason: string): void {
    this.#refusal = reason;
  }

  /** The same, and the work under way too. */
  cutOff(reason: string): void {
    this.refuse(reason);
    for (const socket of this.#sockets) socket.destroy();
  }

  resume(): void {
    this.#refusal = undefined;
  }

  async close(): Promise<void> {
    const ended = this.#pool.ending ? undefined : this.#pool.end();
    // A silent database would never answer the goodbye.
    this.cutOff('The server is shutting down.');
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
      const failure = new DatabaseFailure(error);
      this.#report(failure);
      throw failure;
    }
  }

  // After a failover, the old primary may still answer on the connections that it had.
  #admit(client: pg.PoolClient, server: string): void {
    for (const [other, its] of this.#servers) if (its !== server) other.connection.stream.destroy();
    this.#servers.set(client, server);
  }

  #newSocket(): Socket {
    const socket = new Socket();
    this.#sockets.add(socket);
    return socket.once('close', () => this.#sockets.delete(socket));
  }

  // In an outage every request meets the same cause.
  #report(failure: unknown): void {
    if (!(failure instanceof DatabaseFailure) || this.#pool.ending) return;
    const { code, detail: cause } = failure;
    if (Date.now() > this.#logged.until) this.#logged = { causes: new Set(), until: Date.now() + LOG_AGAIN_MS };
    if (this.#logged.causes.has(cause) || code === STATES.transactionFailed) return;
    this.#logged.causes.add(cause);
    this.log.warn({ code, cause }, 'database failure');
  }
}

function discard(client: pg.PoolClient): void {
  client.connection.stream.destroy();
  client.release(true);
}
