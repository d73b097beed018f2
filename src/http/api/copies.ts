import { createHash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { z } from 'zod';
import { exportDocuments, openBackup, type Exported } from '../../documents/copies.js';
import { messageOf } from '../../runtime/errors.js';
import { documentPath } from '../../xcap/address.js';
import { endLine, type EndLine } from './export-end.js';
import { NO_QUERY, operation } from './operation.js';
import { batchLine, NDJSON, type BatchLine } from './shapes.js';

const SQLITE = 'application/vnd.sqlite3';

export const copyOperations = [
  operation({
    method: 'GET',
    path: '/export',
    access: 'read',
    summary: 'Every document, one per line, as a batch takes them',
    query: z.strictObject({
      end: z
        .stringbool()
        .optional()
        .describe('Add a last line that counts the documents, and so proves the export whole'),
    }),
    gives: { type: NDJSON, schema: z.union([batchLine, endLine]) },
    handle({ context, documents, caller, query, reply }) {
      const lines = Readable.from(exportLines(exportDocuments(documents, caller), query.end ?? false));
      lines.on('error', (error) => context.log.error({ cause: messageOf(error) }, 'export failed'));
      return reply.type(NDJSON).send(lines);
    },
  }),
  operation({
    method: 'GET',
    path: '/backup',
    access: 'administrator',
    summary: 'A consistent copy of the store, history included, as an SQLite store; Repr-Digest has its SHA-256',
    query: NO_QUERY,
    gives: { type: SQLITE },
    async handle({ documents, caller, reply }) {
      const file = await openBackup(documents, caller);
      return reply
        .type(SQLITE)
        .header('content-length', (await file.stat()).size)
        .header('repr-digest', await digestOf(file))
        .send(file.createReadStream({ start: 0 }));
    },
  }),
];

// Each newline is held back until there is more to send, so an export that breaks off ends within a line.
async function* exportLines(documents: AsyncIterable<Exported>, withEnd: boolean): AsyncGenerator<string> {
  let count = 0;
  for await (const { address, body } of documents) {
    const line: BatchLine = { document: documentPath(address), xml: body.toString() };
    yield (count++ > 0 ? '\n' : '') + JSON.stringify(line);
  }
  const end: EndLine = { end: true, documents: count };
  yield (count > 0 ? '\n' : '') + (withEnd ? `${JSON.stringify(end)}\n` : '');
}

/** RFC 9530 §3 */
async function digestOf(file: FileHandle): Promise<string> {
  const hash = createHash('sha256');
  const chunks = file.createReadStream({ start: 0, autoClose: false }) as AsyncIterable<Buffer>;
  for await (const chunk of chunks) hash.update(chunk);
  return `sha-256=:${hash.digest('base64')}:`;
}
