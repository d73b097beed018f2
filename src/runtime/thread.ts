import { parentPort, Worker } from 'node:worker_threads';
import { codeOf, messageOf } from './errors.js';

type Answer<Reply> = { reply: Reply } | { error: string; code: string | undefined };

interface Waiter<Reply> {
  resolve(reply: Reply): void;
  reject(error: Error): void;
}

export interface ThreadOptions {
  readonly heapMb?: number;
  /** After so long without a call the thread ends, and gives its memory back. */
  readonly idleMs?: number;
}

// V8's default lets each thread's nursery grow to 48 MB, which buys nothing for short-lived requests.
const NURSERY_MB = 6;

// Waking another thread costs about as much as a small call, so calls share a message; but only a few, so that
// both threads have work at the same time.
const CALLS_PER_MESSAGE = 6;

/** Calls into a worker thread, which starts on first use and again after it dies. Calls are answered in order. */
export class Thread<Request, Reply> {
  readonly #waiting: Waiter<Reply>[] = [];
  readonly #unsent: Request[] = [];
  #worker: Worker | undefined;
  #idle: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(
    private readonly file: string,
    private readonly workerData: unknown,
    private readonly options: ThreadOptions = {},
  ) {}

  call(request: Request): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (this.#closed) throw new Error('the server is shutting down');
      this.#worker ??= this.#start();
      const isIdle = this.#waiting.push({ resolve, reject }) === 1;
      const unsent = this.#unsent.push(request);
      if (isIdle || unsent === CALLS_PER_MESSAGE) this.#send();
      else if (unsent === 1) setImmediate(() => this.#send());
    });
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#worker?.terminate();
  }

  #send(): void {
    if (this.#unsent.length > 0) this.#worker?.postMessage(this.#unsent.splice(0));
  }

  #retireIfIdle(): void {
    if (this.#waiting.length > 0) return;
    void this.#worker?.terminate();
    this.#worker = undefined;
  }

  #start(): Worker {
    const { heapMb, idleMs } = this.options;
    const resourceLimits = { maxYoungGenerationSizeMb: NURSERY_MB, maxOldGenerationSizeMb: heapMb };
    // The host's flags, such as --input-type, are not meant for this file.
    const worker = new Worker(this.file, { workerData: this.workerData, resourceLimits, execArgv: [] });
    let cause = new Error('the worker thread ended');
    worker.on('message', (answers: Answer<Reply>[]) => {
      for (const answer of answers) {
        const waiter = this.#waiting.shift();
        if ('reply' in answer) waiter?.resolve(answer.reply);
        else waiter?.reject(Object.assign(new Error(answer.error), { code: answer.code }));
      }
      this.#idle?.refresh();
    });
    if (idleMs) this.#idle = setTimeout(() => this.#retireIfIdle(), idleMs).unref();
    worker.on('error', (error) => (cause = error));
    worker.on('exit', () => {
      if (this.#worker !== worker) return;
      clearTimeout(this.#idle);
      this.#worker = undefined;
      this.#unsent.length = 0;
      for (const waiter of this.#waiting.splice(0)) waiter.reject(cause);
    });
    return worker;
  }
}

/** The worker's side of a `Thread`. */
export function answerCalls(handle: (request: never) => unknown): void {
  const answer = async (requests: never[]): Promise<void> => {
    const answers: Answer<unknown>[] = [];
    for (const request of requests) {
      try {
        answers.push({ reply: await handle(request) });
      } catch (error) {
        answers.push({ error: messageOf(error), code: codeOf(error) });
      }
    }
    parentPort?.postMessage(answers);
  };
  let answered = Promise.resolve();
  parentPort?.on('message', (requests: never[]) => void (answered = answered.then(() => answer(requests))));
}
