import { possibleNumber } from '../mc/identity.js';
import { label } from '../store/labels.js';
import type { Context } from './context.js';

/** For each of `xuis`: itself, and every other spelling of the same telephone number under which a profile is stored. */
export async function spellingsOf({ store, policy }: Context, xuis: Iterable<string>): Promise<Map<string, string[]>> {
  const spellings = new Map<string, string[]>();
  for (const xui of new Set(xuis)) {
    const number = possibleNumber(xui);
    const stored = number === undefined ? [] : await store.labelled(label('number', number));
    const same = stored.map(({ address }) => address.xui).filter((other) => policy.keyOf(other) === policy.keyOf(xui));
    spellings.set(xui, [...new Set([xui, ...same])]);
  }
  return spellings;
}
