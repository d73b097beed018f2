import { parentPort, Worker } from 'node:worker_threads';
import { codeOf, messageOf } from './errors.js';

type Answer<Reply> = { id: number; reply: Reply } | { id: number; error: string; code: string | undefined };

interface Waiter<Reply> {
  resolve(reply: Reply): void;
  reject(error: Error): void;
}

// V8's default lets each thread's nursery grow to 48 MB, which buys nothing for short-lived requests.
const resourceLimits = { maxYoungGenerationSizeMb: 12 };

/** Calls into a worker thread, which starts on first use and again after it dies. */
export class Thread<Request, Reply> {
  readonly #waiting = new Map<number, Waiter<Reply>>();
  #worker: Worker | undefined;
  #lastId = 0;
  #closed = false;

  constructor(
    private readonly file: string,
    private readonly workerData: unknown,
  ) {}

  call(request: Request): Promise<Reply> {
    if (this.#closed) return Promise.reject(new Error('the server is shutting down'));
    return new Promise((resolve, reject) => {
      const id = ++this.#lastId;
      this.#waiting.set(id, { resolve, reject });
      (this.#worker ??= this.#start()).postMessage({ id, request });
    });
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#worker?.terminate();
  }

  #start(): Worker {
    // The host's flags, such as --input-type, are not meant for this file.
    const worker = new Worker(this.file, { workerData: this.workerData, resourceLimits, execArgv: [] });
    let cause = new Error('the worker thread ended');
    worker.on('message', (answer: Answer<Reply>) => {
      const waiter = this.#waiting.get(answer.id);
      this.#waiting.delete(answer.id);
      if ('reply' in answer) waiter?.resolve(answer.reply);
      else waiter?.reject(Object.assign(new Error(answer.error), { code: answer.code }));
    });
    worker.on('error', (error) => (cause = error));
    worker.on('exit', () => {
      this.#worker = undefined;
      for (const waiter of this.#waiting.values()) waiter.reject(cause);
      this.#waiting.clear();
    });
    return worker;
  }
}

/** The worker's side of a `Thread`. */
export function answerCalls(handle: (request: never) => unknown): void {
  const answer = async ({ id, request }: { id: number; request: never }): Promise<void> => {
    try {
      parentPort?.postMessage({ id, reply: await handle(request) });
    } catch (error) {
      parentPort?.postMessage({ id, error: messageOf(error), code: codeOf(error) });
    }
  };
  parentPort?.on('message', (call: { id: number; request: never }) => void answer(call));
}
