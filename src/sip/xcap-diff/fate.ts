import type { Outcome } from '../client-transactions.js';
import { headerOf } from '../message/message.js';

// RFC 6665 §4.2.2
const FINAL = new Set([404, 405, 410, 416, 480, 481, 482, 483, 484, 485, 489, 501, 604]);
// A proxy gives these also for a request that arrived, and whose answer was lost.
const AMBIGUOUS = new Set([408, 500, 504]);
const TOO_LARGE = new Set([413, 513]);
// In round trips.
const LONGEST_BACK_OFF = 60;

/**
 * What became of a NOTIFY. `refused` and `unanswered` end the subscription. One that is `returned` did not reach the
 * subscriber, and one that is `lost` may have.
 */
export type Fate = 'delivered' | 'refused' | 'unanswered' | 'returned' | 'lost';

export function fateOf(outcome: Outcome): Fate {
  if ('failure' in outcome) {
    return outcome.failure === 'timeout' ? 'unanswered' : outcome.failure === 'broken' ? 'lost' : 'returned';
  }
  const { status } = outcome;
  return status < 300 ? 'delivered' : FINAL.has(status) ? 'refused' : AMBIGUOUS.has(status) ? 'lost' : 'returned';
}

export function isTooLarge(outcome: Outcome): boolean {
  return 'status' in outcome && TOO_LARGE.has(outcome.status);
}

export function describe(outcome: Outcome): string {
  return 'failure' in outcome ? outcome.cause : `the NOTIFY was answered with ${outcome.status}`;
}

/** Milliseconds until the next attempt, after so many in a row have failed. Spread, since a proxy fails for all at once. */
export function backOff(failures: number, roundTripSeconds: number, outcome?: Outcome): number {
  const seconds = Math.min(LONGEST_BACK_OFF, 2 ** (failures - 1)) * roundTripSeconds * (1 - Math.random() / 4);
  // RFC 3261 §20.33
  const asked = outcome && 'status' in outcome ? parseInt(headerOf(outcome, 'retry-after') ?? '', 10) : NaN;
  return Math.max(seconds, asked || 0) * 1000;
}
