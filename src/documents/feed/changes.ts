import type { Caller } from '../../access/caller.js';
import { overseen } from '../access.js';
import type { Context } from '../context.js';
import { follow, type Change } from '../feed.js';
import { changesAfter, latest, type Cursor } from './cursor.js';

/** Where a follower starts: at the end of the feed, or at its cursor if that still holds. Throws `FeedGap`. */
export async function startOfChanges({ store }: Context, cursor: Cursor | undefined): Promise<Cursor> {
  return cursor ? (await changesAfter(store, cursor, 0)).from : latest(store);
}

/** Follows the changes to the documents that the caller oversees. */
export async function* changesFor(
  context: Context,
  caller: Caller,
  from: Cursor,
  signal: AbortSignal,
): AsyncGenerator<readonly Change[]> {
  for await (const page of follow(context.store, from, signal)) {
    yield await overseen(context, caller, page);
  }
}
