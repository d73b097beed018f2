import { z } from 'zod';
import type { Edit } from '../../documents/edit.js';
import { write } from '../../documents/write.js';
import { parseTags } from '../../xcap/precondition.js';
import { Refusal } from '../../xcap/refusal.js';
import { parseAddress } from '../../xcap/uri.js';
import { requireMediaType, streamBody } from '../body.js';
import { writtenJson } from './json.js';
import { splitLines } from './lines.js';
import { json, operation, parseJson, type Call } from './operation.js';
import { batchLine, NDJSON, written } from './shapes.js';

const SPACE = 0x20;

export const batch = operation({
  method: 'POST',
  path: '/batch',
  summary: 'Stores and deletes documents, one per line, all or nothing, judged by the state that they leave',
  query: z.strictObject({
    dryRun: z.stringbool().optional().describe('Tell what would happen, and store nothing'),
    action: z
      .string()
      .regex(/^[^\p{Cc}]{1,200}$/u)
      .optional()
      .describe('What history calls these revisions'),
  }),
  takes: { type: NDJSON, schema: batchLine },
  gives: json(written),
  handle: async (call) => writtenJson(await write(call.documents, call.caller, await readEdits(call), call.query)),
});

// Line by line as it arrives, because parsing a whole batch at once would hold up readers.
async function readEdits({ context, request, reply }: Call<unknown>): Promise<Edit[]> {
  const { batchBytes, batchDocuments } = context.settings.limits;
  requireMediaType(request, NDJSON);
  const edits: Edit[] = [];
  let number = 0;

  const take = (line: Buffer): void => {
    number++;
    if (line.every((byte) => byte <= SPACE)) return;
    if (edits.push(editOf(line, `Line ${number}`)) > batchDocuments) {
      throw new Refusal('too-large', `A batch has at most ${batchDocuments} documents (limits.batchDocuments).`);
    }
  };
  const refusal = (): Refusal =>
    new Refusal('too-large', `A batch has at most ${batchBytes} bytes (limits.batchBytes).`);
  const lines = splitLines(take);
  await streamBody(request, reply, { bytes: batchBytes, refusal }, (chunk) => lines.push(chunk));
  take(lines.rest());
  return edits;
}

function editOf(line: Buffer, what: string): Edit {
  const { document, xml, ifMatch, ifNoneMatch } = parseJson(batchLine, line, what);
  try {
    if (xml?.isWellFormed() === false) throw new Refusal('malformed', 'xml holds half of a surrogate pair.');
    const precondition = { ifMatch: parseTags(ifMatch), ifNoneMatch: parseTags(ifNoneMatch) };
    return { address: parseAddress(document), body: xml === null ? undefined : Buffer.from(xml), precondition };
  } catch (error) {
    throw error instanceof Refusal ? new Refusal('malformed', `${what}: ${error.message}`) : error;
  }
}
