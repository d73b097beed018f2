import type { Context } from './context.js';

/** Rejects unless the node can give a current answer. */
export function requireStore({ store }: Context): Promise<void> {
  return store.ping();
}

/** NaN while the store is out of reach. */
export function changesEverStored({ store }: Context): Promise<number> {
  return store.lastSequence().catch(() => NaN);
}
