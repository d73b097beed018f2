import type { ChangeJson } from '../../http/api/shapes.js';
import type { Api } from './api.js';
import { linesOf } from './lines.js';
import { hasStatus } from './request.js';

/** Without a document, anything may have changed. */
type Listener = (document?: string) => void;

const RETRY_MS = 1500;
// Three of the server's heartbeats.
const SILENCE_MS = 45_000;

/** The change stream. It is read with fetch, because an EventSource cannot send a token. */
export class Feed {
  readonly #listeners = new Set<Listener>();
  #lastId: string | undefined;

  constructor(private readonly api: Api) {}

  subscribe(listener: Listener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Keeps connected until the function that it returns is called. */
  follow(onState: (isLive: boolean) => void): () => void {
    const stopped = new AbortController();
    let connection = new AbortController();
    // A browser opens only six connections to a server, so tabs that no one sees give theirs up.
    const release = (): void => {
      if (document.hidden) connection.abort();
    };
    document.addEventListener('visibilitychange', release, { signal: stopped.signal });
    const run = async (): Promise<void> => {
      while (!stopped.signal.aborted) {
        if (!document.hidden) {
          await this.#read((connection = new AbortController()), () => onState(true)).catch((error: unknown) => {
            if (hasStatus(error, 410)) this.#lastId = undefined;
          });
          onState(false);
        }
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    };
    void run();
    return () => {
      stopped.abort();
      connection.abort();
    };
  }

  async #read(connection: AbortController, onOpen: () => void): Promise<void> {
    const watch = (): number => window.setTimeout(() => connection.abort(), SILENCE_MS);
    let watchdog = watch();
    const response = await this.api.changes(this.#lastId, connection.signal);
    onOpen();
    // A read may have come before the stream began, or failed while it was down.
    this.#announce();
    for await (const lines of linesOf(response)) {
      clearTimeout(watchdog);
      watchdog = watch();
      for (const line of lines) {
        if (line.startsWith('id: ')) this.#lastId = line.slice('id: '.length);
        if (line.startsWith('data: ')) this.#announce((JSON.parse(line.slice('data: '.length)) as ChangeJson).document);
      }
    }
  }

  #announce(document?: string): void {
    for (const listener of this.#listeners) listener(document);
  }
}
