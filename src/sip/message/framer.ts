import { NO_BODY, type Fault, type Message } from './message.js';
import { bodyStart, contentLength, faulty, malformed, oversized, parseHead, skipLineEnds } from './parse.js';

/** Cuts a stream into messages (RFC 3261 §18.3). */
export class Framer {
  #pending = NO_BODY;
  #awaited: { readonly head: Message; readonly start: number; readonly end: number } | undefined;
  /** So that a head which trickles in is not searched from its start each time. */
  #searched = 0;
  #isLost = false;

  constructor(private readonly limit: number) {}

  /** No one can tell any more where the next message begins. */
  get isLost(): boolean {
    return this.#isLost;
  }

  get isBetweenMessages(): boolean {
    return this.#pending.length === 0;
  }

  /** The messages that `chunk` completes. */
  push(chunk: Buffer): Message[] {
    if (this.#isLost) return [];
    this.#pending = this.isBetweenMessages ? chunk : Buffer.concat([this.#pending, chunk]);
    const messages: Message[] = [];
    for (let message; (message = this.#next());) messages.push(message);
    // An empty view would keep its whole chunk in memory.
    if (this.isBetweenMessages) this.#pending = NO_BODY;
    return messages;
  }

  #next(): Message | undefined {
    if (!this.#awaited) {
      this.#pending = skipLineEnds(this.#pending);
      const allowed = this.#pending.subarray(0, this.limit);
      const start = bodyStart(allowed, this.#searched);
      this.#searched = start === undefined ? allowed.lastIndexOf('\n') + 1 : 0;
      if (start === undefined) {
        return allowed.length < this.limit ? undefined : this.#lose(parseHead(allowed), oversized(this.limit));
      }
      const head = parseHead(allowed.subarray(0, start));
      const end = start + ((head && contentLength(head)) ?? NaN);
      if (!head || Number.isNaN(end)) return this.#lose(head, malformed('Give Content-Length once, as a number.'));
      if (end > this.limit) return this.#lose(head, oversized(this.limit));
      this.#awaited = { head, start, end };
    }
    const { head, start, end } = this.#awaited;
    if (this.#pending.length < end) return undefined;
    const body = this.#pending.subarray(start, end);
    this.#pending = this.#pending.subarray(end);
    this.#awaited = undefined;
    return { ...head, body };
  }

  #lose(head: Message | undefined, fault: Fault): Message | undefined {
    this.#isLost = true;
    this.#pending = NO_BODY;
    return faulty(head, fault);
  }
}
