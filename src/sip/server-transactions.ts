import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Via } from './message/fields.js';
import { headerOf, serialize, type Request } from './message/message.js';
import { unavailable } from './message/rejection.js';
import { responseTo, stamped, type Answer } from './message/response.js';
import type { Flow } from './transport/flow.js';

// Beyond the new subscriptions that the gate holds.
const MAX_UNANSWERED = 5000;
const REMEMBERED_BYTES = 16 << 20;

export type Respond = (answer: Answer) => void;

/**
 * RFC 3261 §17.2.2. Only an answer that made or changed a dialog is remembered. Any other is worked out again
 * for a retransmission (§8.2.7), so that a stranger's requests leave nothing behind.
 */
export class ServerTransactions {
  readonly #unanswered = new Set<string>();
  readonly #answered: LRUCache<string, string>;

  constructor(roundTripMs: number) {
    this.#answered = new LRUCache({
      maxSize: REMEMBERED_BYTES,
      sizeCalculation: (response) => response.length + 200,
      // Timer J
      ttl: Math.ceil(64 * roundTripMs),
    });
  }

  /** How to answer the request; nothing for a retransmission, which is dealt with here. */
  begin(request: Request, via: Via, flow: Flow): Respond | undefined {
    const key = keyOf(request, via);
    // §18.2.2, RFC 3581 §4. A response that is lost is asked for again.
    const port = via.parameters.has('rport') ? flow.port : (via.port ?? 5060);
    const send = (bytes: Buffer): void => void flow.send(bytes, port).catch(() => undefined);

    const earlier = this.#answered.get(key);
    if (earlier) send(Buffer.from(earlier));
    if (earlier ?? this.#unanswered.has(key)) return undefined;
    this.#unanswered.add(key);
    return ({ status, headers, tag }) => {
      const bytes = serialize(responseTo(request, stamped(via, flow), { status, headers, tag: tag ?? key }));
      this.#unanswered.delete(key);
      // As text, because a small buffer keeps its whole pool in memory.
      if (tag && flow.protocol === 'UDP') this.#answered.set(key, bytes.toString());
      send(bytes);
    };
  }

  requireRoom(): void {
    if (this.#unanswered.size > MAX_UNANSWERED) throw unavailable('Too many requests are waiting. Try again soon.');
  }
}

// §17.2.3. With the other fields, this also serves a sender whose branch is not unique.
function keyOf(request: Request, { host, port, parameters }: Via): string {
  const fields = ['call-id', 'cseq', 'from'].map((name) => headerOf(request, name));
  const identity = [request.method, parameters.get('branch'), host, port, ...fields].join('\n');
  return hash('sha256', identity).slice(0, 32);
}
