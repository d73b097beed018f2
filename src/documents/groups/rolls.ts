import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { Roll } from '../../mc/group/roll.js';
import { OnceEach } from '../../runtime/once-each.js';
import { hashIn } from '../../store/etag.js';
import type { StoredDocument } from '../../store/store.js';
import type { Work } from '../tasks/work.js';

const CACHE_BYTES = 40 << 20;
// Estimates: a roll has the text, its IDs once more, and a few numbers for each entry and each mention in a rule.
const BYTES_PER_BYTE = 5;
const BYTES_PER_ROLL = 4096;
const IN_TURNS_FROM_BYTES = 32 << 10;

export type Rolls = (group: StoredDocument) => Promise<Roll>;

/** Each member of a group asks after every change, so a revision is scanned once for all of them. */
export function cachedRolls(work: Work, phoneDomains: readonly string[]): Rolls {
  const rolls = new OnceEach<Roll>(CACHE_BYTES);
  let turn = Promise.resolve();
  return async ({ etag, body }) => {
    const size = BYTES_PER_ROLL + BYTES_PER_BYTE * body.length;
    const roll = await rolls.get(hashIn(etag), size, () => work('roll', { body, phoneDomains }, body.length));
    // All who waited for it would otherwise make their views at once, with no other request in between.
    if (body.length >= IN_TURNS_FROM_BYTES) await (turn = turn.then(() => yieldToOthers()));
    return roll;
  };
}
