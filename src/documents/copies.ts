import { mkdtemp, open, rm, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { Caller } from '../access/caller.js';
import { Denied } from '../access/denied.js';
import { SERVICES } from '../mc/services.js';
import type { Address } from '../xcap/address.js';
import { overseen } from './access.js';
import type { Context } from './context.js';
import { pagesOf } from './everything.js';
import { changesAfter, FeedGap, latest } from './feed/cursor.js';

export interface Exported {
  readonly address: Address;
  readonly body: Buffer;
}

/** Every document that the caller oversees. It is no snapshot, but it throws rather than end as a mixture of two pasts. */
export function exportDocuments(context: Context, caller: Caller): AsyncGenerator<Exported> {
  requireEveryScope(caller);
  return eachDocument(context, caller);
}

async function* eachDocument(context: Context, caller: Caller): AsyncGenerator<Exported> {
  const { store } = context;
  const began = await latest(store);
  for await (const page of pagesOf(store, undefined, caller.operator?.organisations)) {
    for (const listed of await overseen(context, caller, page)) {
      const stored = await store.read(listed.address);
      // What has changed since it was listed may now be another organisation's.
      const isTheirs = stored?.etag === listed.etag || (await overseen(context, caller, [listed])).length > 0;
      if (stored && isTheirs) yield { address: listed.address, body: stored.body };
      await yieldToOthers();
    }
  }
  await changesAfter(store, began, 0).catch((error: unknown) => {
    if (!(error instanceof FeedGap) || error.wentBack) throw error;
  });
}

/** A consistent copy, as an SQLite store. The open file has no name, so nothing stays on the disk once it is closed. */
export async function openBackup({ store }: Context, caller: Caller): Promise<FileHandle> {
  requireEveryScope(caller);
  const folder = await mkdtemp(join(tmpdir(), 'mc-xdms-backup-'));
  try {
    await store.backup(join(folder, 'backup.db'));
    return await open(join(folder, 'backup.db'));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

// A copy that silently lacked a service would be worse than none.
function requireEveryScope({ scopes }: Caller): void {
  if (scopes.length < SERVICES.length)
    throw new Denied('insufficient-scope', 'A whole copy needs the scopes of all three services.');
}
