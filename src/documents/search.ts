import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { Caller } from '../access/caller.js';
import type { DocumentInfo, Search } from '../store/store.js';
import type { Address } from '../xcap/address.js';
import { overseen } from './access.js';
import type { Context } from './context.js';

const FURTHER_PAGE = 200;

/** A page of what the caller oversees. `next` is where the following one begins, and is never another's address. */
export async function search(
  context: Context,
  caller: Caller,
  wanted: Search,
): Promise<{ found: DocumentInfo[]; next: Address | undefined }> {
  const found: DocumentInfo[] = [];
  let { after } = wanted;
  for (let limit = wanted.limit + 1; ; limit = Math.max(limit, FURTHER_PAGE)) {
    const page = await context.store.search({ ...wanted, organisations: caller.operator?.organisations, after, limit });
    found.push(...(await overseen(context, caller, page)));
    if (found.length > wanted.limit)
      return { found: found.slice(0, wanted.limit), next: found[wanted.limit - 1]?.address };
    if (page.length < limit) return { found, next: undefined };
    after = page.at(-1)?.address;
    await yieldToOthers();
  }
}
