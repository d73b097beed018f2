import { hash, timingSafeEqual } from 'node:crypto';

const fingerprint = (secret: string): Buffer => hash('sha256', secret, 'buffer');

/** Takes the same time wherever the two differ, and does not give away the length of either. */
export function sameSecret(given: string, expected: string): boolean {
  return timingSafeEqual(fingerprint(given), fingerprint(expected));
}
