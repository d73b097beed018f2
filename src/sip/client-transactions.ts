import { randomUUID } from 'node:crypto';
import { codeOf, messageOf } from '../runtime/errors.js';
import { sequenceOf } from './message/fields.js';
import { headerOf, type Response } from './message/message.js';
import type { Flow } from './transport/flow.js';

// RFC 3261 §17.1.2.2: T2 and timer F, as multiples of T1.
const LONGEST_INTERVAL = 8;
export const TIMEOUT = 64;

/** Why a request has no final response. Of a `broken` one and after a `timeout`, nobody knows whether it arrived. */
export interface Failure {
  readonly failure: 'unsent' | 'oversized' | 'broken' | 'timeout';
  readonly cause: string;
}

export type Outcome = Response | Failure;

/** A request on its way. */
export interface Transmission {
  readonly method: string;
  readonly branch: string;
  /** Asked each time that its bytes are about to leave. */
  readonly mayLeave: () => boolean;
}

interface Transaction {
  readonly method: string;
  readonly proceed: () => void;
  readonly finish: (outcome: Outcome) => void;
}

export const ABANDONED: Failure = { failure: 'broken', cause: 'it was given up' };

/** RFC 3261 §8.1.1.7. No one who has not seen the request can answer it. */
export function newBranch(): string {
  return `z9hG4bK${randomUUID()}`;
}

/** RFC 3261 §17.1.2. */
export class ClientTransactions {
  readonly #byBranch = new Map<string, Transaction>();

  constructor(private readonly roundTripMs: number) {}

  run({ method, branch, mayLeave }: Transmission, request: Buffer, flow: Flow): Promise<Outcome> {
    return new Promise((resolve) => {
      const { roundTripMs } = this;
      let interval = 1;
      let retransmission: NodeJS.Timeout | undefined;
      // A process that was stopped reads what came meanwhile before it calls that a timeout.
      const expire = (): void => void setImmediate(finish, { failure: 'timeout', cause: 'no answer came' });
      const timeout = setTimeout(expire, TIMEOUT * roundTripMs);
      // §17.1.4
      const unlisten = flow.onClose?.(() => finish({ failure: 'broken', cause: 'the connection has closed' }));
      const finish: Transaction['finish'] = (outcome) => {
        clearTimeout(timeout);
        clearTimeout(retransmission);
        unlisten?.();
        this.#byBranch.delete(branch);
        resolve(outcome);
      };
      const transmit = (): void => {
        if (!mayLeave()) {
          finish(ABANDONED);
          return;
        }
        flow.send(request).catch((error: unknown) => {
          finish({ failure: codeOf(error) === 'EMSGSIZE' ? 'oversized' : 'broken', cause: messageOf(error) });
        });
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
    // The top Via is this side's own, so it needs no full parse, which would be a tenth of a NOTIFY's cost.
    const [, branch = ''] = /^[^,]*?; *branch *= *([^;, ]+)/i.exec(headerOf(response, 'via') ?? '') ?? [];
    const transaction = this.#byBranch.get(branch);
    if (!transaction || transaction.method !== sequenceOf(response)?.method) return;
    if (response.status < 200) transaction.proceed();
    else transaction.finish(response);
  }

  abandon(branch: string): void {
    this.#byBranch.get(branch)?.finish(ABANDONED);
  }

  close(): void {
    for (const branch of this.#byBranch.keys()) this.abandon(branch);
  }
}
