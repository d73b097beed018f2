import { mkdtemp, open, rm, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { Caller } from '../../access/caller.js';
import { Denied } from '../../access/denied.js';
import type { Context } from '../../documents/context.js';
import { everything } from '../../documents/everything.js';
import { SERVICES } from '../../mc/services.js';
import { documentPath } from '../../xcap/address.js';
import { NO_QUERY, operation } from './operation.js';
import { batchLine, NDJSON, type BatchLine } from './shapes.js';

const SQLITE = 'application/vnd.sqlite3';

export const copyOperations = [
  operation({
    method: 'GET',
    path: '/export',
    summary: 'Every document, one per line, as a batch takes them',
    query: NO_QUERY,
    gives: { type: NDJSON, schema: batchLine },
    handle({ documents, caller, reply }) {
      requireEveryScope(caller);
      return reply.type(NDJSON).send(Readable.from(exportLines(documents)));
    },
  }),
  operation({
    method: 'GET',
    path: '/backup',
    summary: 'A consistent copy of the store, history included, as an SQLite store',
    query: NO_QUERY,
    gives: { type: SQLITE },
    async handle({ documents, caller, reply }) {
      requireEveryScope(caller);
      const file = await unlinkedCopy(documents);
      return reply
        .type(SQLITE)
        .header('content-length', (await file.stat()).size)
        .send(file.createReadStream());
    },
  }),
];

// A copy that silently lacked a service would be worse than none.
function requireEveryScope({ scopes }: Caller): void {
  if (scopes.length < SERVICES.length)
    throw new Denied('insufficient-scope', 'A whole copy needs the scopes of all three services.');
}

// An open file outlives its name, so nothing stays on the disk however the download ends.
async function unlinkedCopy({ store }: Context): Promise<FileHandle> {
  const folder = await mkdtemp(join(tmpdir(), 'mc-xdms-backup-'));
  try {
    await store.backup(join(folder, 'backup.db'));
    return await open(join(folder, 'backup.db'));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function* exportLines({ store }: Context): AsyncGenerator<string> {
  for await (const { address } of everything(store)) {
    const stored = await store.read(address);
    if (stored)
      yield `${JSON.stringify({ document: documentPath(address), xml: stored.body.toString() } satisfies BatchLine)}\n`;
    await yieldToOthers();
  }
}
