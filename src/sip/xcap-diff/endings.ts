/** Why a subscription ends, with the reason that its last NOTIFY gives (RFC 6665 §4.1.3), if it gets one. */
export const REASONS = {
  expired: 'timeout',
  unsubscribed: 'timeout',
  // Not an invitation to subscribe again, or two live subscribers would replace each other for ever.
  replaced: 'rejected',
  credentials: 'deactivated',
  forbidden: 'rejected',
  'too-large': 'rejected',
  shutdown: 'deactivated',
  refused: undefined,
  unanswered: undefined,
} as const;

export type Cause = keyof typeof REASONS;

export interface Ending {
  readonly cause: Cause;
  /** Asks the subscriber to come back after so many seconds. */
  readonly retryAfter?: number | undefined;
}

export function stateOf(ending: Ending | undefined, expires: number): string {
  if (!ending) return `active;expires=${Math.max(1, Math.round((expires - Date.now()) / 1000))}`;
  const { cause, retryAfter } = ending;
  return `terminated;reason=${retryAfter ? `probation;retry-after=${retryAfter}` : (REASONS[cause] ?? '')}`;
}

/** Whether the subscriber is likely to be there and cannot know, so that the last NOTIFY is worth another attempt. */
export function isNews({ cause }: Ending): boolean {
  return cause === 'credentials' || cause === 'forbidden' || cause === 'too-large';
}
