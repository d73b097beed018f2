import type { Caller } from '../../access/caller.js';
import { countLive, listLive } from '../../store/subscriptions/live.js';
import type { Context } from '../context.js';

export interface LiveSubscription {
  readonly subscriber: string;
  /** As the subscriber spelled them. */
  readonly entries: readonly string[];
  readonly expires: number;
}

/** The SIP subscriptions of all nodes. An operator of organisations gets those that their users have made. */
export function countSubscriptions({ store }: Context, { operator }: Caller): Promise<number> {
  return countLive(store.sql, operator?.organisations);
}

export async function listSubscriptions(
  { store }: Context,
  { operator }: Caller,
  { offset, limit }: { readonly offset: number; readonly limit: number },
): Promise<LiveSubscription[]> {
  const rows = await listLive(store.sql, operator?.organisations, offset, limit);
  return rows.map(({ subscriber, expires, terms }) => {
    return { subscriber, expires, entries: (JSON.parse(terms) as Pick<LiveSubscription, 'entries'>).entries };
  });
}
