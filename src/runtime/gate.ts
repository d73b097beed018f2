// After an outage a whole fleet signs in at once. Work that is let in a little at a time leaves the server the time to
// read the other requests, and so to tell those that would wait too long when to come back.

const STARTS_PER_TURN = 16;
// Node takes 32 datagrams from a socket in one turn. So many mean that more wait in the system, which drops them unanswered.
const BACKLOG_ARRIVALS = 32;
// A sign-in costs as much as a turn's refusals.
const BACKLOG_TURNS_PER_START = 16;
const MOST_RUNNING = 512;
const MOST_WAITING = 2000;
const LONGEST_RETRY_SECONDS = 300;
// About what a small node does. A time that is too early costs one more refusal, and one too late leaves the node idle.
const LEAST_PER_SECOND = 1500;

export const OVERLOADED = 'Too many are signing in at once. Try again after Retry-After.';

/** The server has more work than it can do soon. Nothing was done. */
export class Overloaded extends Error {
  override readonly name = 'Overloaded';

  constructor(readonly retrySeconds: number) {
    super(OVERLOADED);
  }
}

export class Gate {
  readonly #waiting: (() => void)[] = [];
  #running = 0;
  #starts = STARTS_PER_TURN;
  #arrivals = 0;
  #backlogTurns = 0;
  #isTurnAwaited = false;
  /** Since the queue was last empty. */
  #busy = { since: 0, done: 0 };
  /** When those who were sent away will all have had their turn. */
  #bookedUntil = 0;

  /** Runs `work` in its turn, or throws `Overloaded` at once. */
  async pass<Result>(work: () => Promise<Result>): Promise<Result> {
    const retrySeconds = this.turnAway();
    if (retrySeconds) throw new Overloaded(retrySeconds);
    if (this.#waiting.length === 0) this.#busy = { since: performance.now(), done: 0 };
    if (this.#waiting.length > 0 || !this.#enter()) await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      return await work();
    } finally {
      this.#running--;
      this.#busy.done++;
      if (this.#waiting.length > 0) this.#awaitTurn();
    }
  }

  /** If there is no room now, the seconds after which to come back. It costs far less than the error of `pass`. */
  turnAway(): number | undefined {
    return this.#waiting.length >= MOST_WAITING ? this.#book() : undefined;
  }

  /** Told of each message from the network. While those pile up, reading them goes first. */
  arrived(): void {
    this.#arrivals++;
    this.#awaitTurn();
  }

  #enter(): boolean {
    if (this.#running === MOST_RUNNING) return false;
    this.#awaitTurn();
    if (this.#starts === 0) return false;
    this.#starts--;
    this.#running++;
    return true;
  }

  #awaitTurn(): void {
    if (this.#isTurnAwaited) return;
    this.#isTurnAwaited = true;
    setImmediate(() => {
      if (this.#arrivals < BACKLOG_ARRIVALS) this.#starts = STARTS_PER_TURN;
      else this.#starts = ++this.#backlogTurns % BACKLOG_TURNS_PER_START === 0 ? 1 : 0;
      [this.#isTurnAwaited, this.#arrivals] = [false, 0];
      while (this.#waiting.length > 0 && this.#enter()) this.#waiting.shift()?.();
    });
  }

  /** Gives each a later time than the last, at the rate at which work gets done, so that they do not all return at once. */
  #book(): number {
    const now = performance.now();
    const msEach = Math.min(
      this.#busy.done > 0 ? (now - this.#busy.since) / this.#busy.done : Infinity,
      1000 / LEAST_PER_SECOND,
    );
    const bookedUntil = Math.max(this.#bookedUntil, now) + msEach;
    const seconds = Math.ceil((bookedUntil - now) / 1000) + 1;
    if (seconds > LONGEST_RETRY_SECONDS) return 1 + Math.floor(Math.random() * LONGEST_RETRY_SECONDS);
    this.#bookedUntil = bookedUntil;
    return seconds;
  }
}
