import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { possibleNumber } from '../mc/identity.js';
import { label } from '../store/labels.js';
import type { Context } from './context.js';

const USERS_PER_TURN = 200;

/** For each of `xuis`: itself, and every other spelling of the same telephone number that has a profile. */
export async function spellingsOf({ store, policy }: Context, xuis: Iterable<string>): Promise<Map<string, string[]>> {
  const spellings = new Map<string, string[]>();
  for (const xui of new Set(xuis)) {
    const number = possibleNumber(xui);
    const stored = number === undefined ? [] : await store.labelled(label('number', number));
    const same = stored.map(({ address }) => address.xui).filter((other) => policy.keyOf(other) === policy.keyOf(xui));
    spellings.set(xui, [...new Set([xui, ...same])]);
    if (spellings.size % USERS_PER_TURN === 0) await yieldToOthers();
  }
  return spellings;
}

/** The same with the spellings of deleted profiles. These have no labels, so it takes a scan: not for a radio's request. */
export function spellingsEver(context: Context): (xuis: Iterable<string>) => Promise<Map<string, string[]>> {
  let deleted: Map<string, string[]> | undefined;
  return async (xuis) => {
    const spellings = await spellingsOf(context, xuis);
    if (![...spellings.keys()].some((xui) => possibleNumber(xui))) return spellings;
    deleted ??= await deletedByKey(context);
    for (const [xui, living] of spellings) {
      spellings.set(xui, [...new Set([...living, ...(deleted.get(context.policy.keyOf(xui)) ?? [])])]);
    }
    return spellings;
  };
}

async function deletedByKey({ store, policy }: Context): Promise<Map<string, string[]>> {
  const deleted = new Map<string, string[]>();
  const rows = await store.sql.scan<{ xui: string }>('SELECT DISTINCT xui FROM documents WHERE etag IS NULL');
  for (const { xui } of rows) {
    const key = policy.keyOf(xui);
    deleted.set(key, [...(deleted.get(key) ?? []), xui]);
  }
  return deleted;
}
