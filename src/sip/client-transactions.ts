import { randomUUID } from 'node:crypto';
import { sequenceOf, topVia } from './message/fields.js';
import type { Response } from './message/message.js';
import type { Flow } from './transport/flow.js';

// RFC 3261 §17.1.2.2: T2 and timer F, as multiples of T1.
const LONGEST_INTERVAL = 8;
export const TIMEOUT = 64;

interface Transaction {
  readonly method: string;
  readonly proceed: () => void;
  readonly finish: (outcome: Response | Error) => void;
}

/** RFC 3261 §8.1.1.7. No one who has not seen the request can answer it. */
export function newBranch(): string {
  return `z9hG4bK${randomUUID()}`;
}

/** RFC 3261 §17.1.2. */
export class ClientTransactions {
  readonly #byBranch = new Map<string, Transaction>();
  #isClosed = false;

  constructor(private readonly roundTripMs: number) {}

  /** The final response; rejects if none comes, or the request cannot be sent. */
  run(method: string, branch: string, request: Buffer, flow: Flow): Promise<Response> {
    if (this.#isClosed) return Promise.reject(new Error('the server has shut down'));
    return new Promise((resolve, reject) => {
      const { roundTripMs } = this;
      let interval = 1;
      let retransmission: NodeJS.Timeout | undefined;
      const timeout = setTimeout(() => finish(new Error('no answer came')), TIMEOUT * roundTripMs);
      const finish: Transaction['finish'] = (outcome) => {
        clearTimeout(timeout);
        clearTimeout(retransmission);
        this.#byBranch.delete(branch);
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      const transmit = (): void => {
        flow.send(request).catch(finish);
        if (flow.protocol !== 'UDP') return;
        retransmission = setTimeout(transmit, interval * roundTripMs);
        interval = Math.min(2 * interval, LONGEST_INTERVAL);
      };
      this.#byBranch.set(branch, { method, proceed: () => (interval = LONGEST_INTERVAL), finish });
      transmit();
    });
  }

  /** §17.1.3. */
  receive(response: Response): void {
    const transaction = this.#byBranch.get(topVia(response)?.parameters.get('branch') ?? '');
    if (!transaction || transaction.method !== sequenceOf(response)?.method) return;
    if (response.status < 200) transaction.proceed();
    else transaction.finish(response);
  }

  close(): void {
    this.#isClosed = true;
    for (const { finish } of this.#byBranch.values()) finish(new Error('the server has shut down'));
  }
}
