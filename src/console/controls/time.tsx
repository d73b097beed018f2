import type { VNode } from 'preact';
import { timeInWords } from '../words.js';

/** To the minute, and without the year while it is this one. */
export function Time({ of }: { of: string }): VNode {
  const time = new Date(of);
  const year = time.getFullYear() === new Date().getFullYear() ? undefined : 'numeric';
  return (
    <time dateTime={of} title={timeInWords(of)}>
      {time
        .toLocaleString(undefined, { year, month: 'short', day: 'numeric', hour: 'numeric', minute: '2-digit' })
        .replace(/ (?=[AP]M$)/, '\u00a0')}
    </time>
  );
}
