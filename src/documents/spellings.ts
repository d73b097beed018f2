import { possibleNumber } from '../mc/identity.js';
import { label } from '../store/labels.js';
import type { Context } from './context.js';

/** For each of `xuis`: itself, and for a telephone number its plain form and each spelling that has a profile. */
export async function spellingsOf({ store, policy }: Context, xuis: Iterable<string>): Promise<Map<string, string[]>> {
  const spellings = new Map<string, string[]>();
  for (const xui of new Set(xuis)) {
    const number = possibleNumber(xui);
    const stored = number === undefined ? [] : await store.labelled(label('number', number));
    const same = stored.map(({ address }) => address.xui).filter((other) => policy.keyOf(other) === policy.keyOf(xui));
    spellings.set(xui, [...new Set([xui, policy.keyOf(xui), ...same])]);
  }
  return spellings;
}
