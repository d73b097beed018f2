import type { Logger } from 'pino';
import { Denied } from '../access/denied.js';
import { StoreUnavailable } from '../runtime/errors.js';
import { Overloaded } from '../runtime/gate.js';
import { Refusal } from '../xcap/refusal.js';
import { Rejection, unavailable } from './message/rejection.js';

/** The one place where an error becomes an answer. */
export function rejectionOf(error: unknown, log: Logger): Rejection {
  if (error instanceof Rejection) return error;
  if (error instanceof Overloaded) return unavailable(error.message, error.retrySeconds);
  if (error instanceof Refusal) return new Rejection(400, error.message);
  if (error instanceof Denied) {
    // Not 503, which tells a proxy to send this node nothing for a while (RFC 3261 §21.5.4), because of one token.
    if (error.denial === 'identity-server-unavailable')
      return new Rejection(500, error.message, [['Retry-After', '5']]);
    // A 401 would need a challenge, and a token in a body answers none.
    return new Rejection(403, error.message);
  }
  if (error instanceof StoreUnavailable) {
    log.error({ cause: error.message }, 'store unavailable');
    return unavailable(`The store ${error.full ? 'has no room' : 'is out of reach'}. Try again soon.`);
  }
  log.error({ err: error }, 'SIP request failed');
  return new Rejection(500, 'The server failed; its log has the cause.');
}
