import type { Header } from './message.js';
import type { Status } from './response.js';

/** A request that is refused. The message names the cause and the cure, and never repeats a credential. */
export class Rejection extends Error {
  override readonly name = 'Rejection';

  constructor(
    readonly status: Exclude<Status, 200>,
    message: string,
    readonly headers: readonly Header[] = [],
  ) {
    super(message);
  }
}

export function unavailable(message: string, retrySeconds = 5): Rejection {
  return new Rejection(503, message, [['Retry-After', String(retrySeconds)]]);
}
