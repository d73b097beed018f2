import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { tooLarge } from '../../documents/draft.js';
import type { Edit } from '../../documents/edit.js';
import { writeMany } from '../../documents/write.js';
import { inTurns, mapped, type Sequence } from '../../runtime/sequence.js';
import { SpooledList, withSpool, type Spool } from '../../runtime/spool.js';
import { parseTags } from '../../xcap/precondition.js';
import { Refusal } from '../../xcap/refusal.js';
import { parseAddress } from '../../xcap/uri.js';
import { requireMediaType, streamBody } from '../body.js';
import { endLine, type EndLine } from './export-end.js';
import { changesetKey, changesetMessage } from './fleet/shapes.js';
import { outcomeJson } from './json.js';
import { splitLines } from './lines.js';
import { sendLongJson, type Listing } from './long-json.js';
import { json, operation, parseJson, parseOrRefuse, type Call } from './operation.js';
import { batchLine, NDJSON, written, type BatchLine, type Written } from './shapes.js';

const SPACE = 0x20;
const LINE_OVERHEAD = 64 << 10;

export const batch = operation({
  method: 'POST',
  path: '/batch',
  access: 'write',
  summary: 'Stores and deletes documents, one per line, all or nothing, judged by the state that they leave',
  query: z.strictObject({
    dryRun: z.stringbool().optional().describe('Tell what would happen, and store nothing'),
    action: z
      .string()
      .regex(/^[^\p{Cc}]{1,200}$/u)
      .optional()
      .describe('What history calls these revisions'),
    message: changesetMessage.optional(),
    key: changesetKey.optional(),
    end: z.stringbool().optional().describe('Refuse the batch unless it ends with the end line of an export'),
  }),
  takes: { type: NDJSON, schema: z.union([batchLine, endLine]) },
  gives: json(written),
  async handle(call) {
    const { action, dryRun, end = false, key = randomUUID(), message = action ?? 'batch' } = call.query;
    const { documents, caller, context, reply } = call;
    return withSpool(async (spool) => {
      const options = { action, dryRun, changeset: { key, message } };
      const outcomes = await writeMany(documents, caller, await readEdits(call, end, spool), spool, options);
      let changed = 0;
      for await (const some of inTurns(outcomes)) changed += some.filter(({ effect }) => effect !== 'unchanged').length;
      if (!dryRun && changed > 0) context.log.info({ key, changed, caller: caller.name }, 'batch stored');
      return sendLongJson(reply, 200, { outcomes: mapped(outcomes, outcomeJson) } satisfies Listing<Written>);
    });
  },
});

// Line by line as it arrives, because parsing a whole batch at once would hold up readers.
async function readEdits(
  { context, request, reply }: Call<unknown>,
  needsEnd: boolean,
  spool: Spool,
): Promise<Sequence<Edit>> {
  const { batchBytes, batchDocuments } = context.settings.limits;
  requireMediaType(request, NDJSON);
  const edits = new SpooledList<Edit>(spool);
  let number = 0;
  let end = undefined as EndLine | undefined;

  const take = (line: Buffer): void => {
    number++;
    if (line.every((byte) => byte <= SPACE)) return;
    const what = `Line ${number}`;
    const value = parseJson(z.unknown(), line, what);
    if (end) throw new Refusal('malformed', `${what} follows the end line. Send each export as a batch of its own.`);
    if (value instanceof Object && 'end' in value) end = parseOrRefuse(endLine, value, what);
    else if (edits.push(editOf(parseOrRefuse(batchLine, value, what), what)) > batchDocuments) {
      throw new Refusal('too-large', `A batch has at most ${batchDocuments} documents (limits.batchDocuments).`);
    }
  };
  const refusal = (): Refusal =>
    new Refusal('too-large', `A batch has at most ${batchBytes} bytes (limits.batchBytes).`);
  // JSON may write a character in six bytes.
  const longest = 6 * context.documents.limits.documentBytes + LINE_OVERHEAD;
  const lines = splitLines(take, (length) => {
    if (length > longest)
      throw new Refusal('too-large', `Line ${number + 1}: ${tooLarge(context.documents.limits).message}`);
  });
  await streamBody(request, reply, { bytes: batchBytes, refusal }, (chunk) => lines.push(chunk));
  take(lines.rest());
  if (end ? end.documents !== edits.length : needsEnd) {
    const claim = end ? `an end line that counts ${end.documents}` : 'no end line';
    throw new Refusal(
      'malformed',
      `The batch is not whole: it has ${edits.length} documents and ${claim}. Export it again.`,
    );
  }
  return edits;
}

function editOf({ document, xml, ifMatch, ifNoneMatch }: BatchLine, what: string): Edit {
  try {
    if (xml?.isWellFormed() === false) throw new Refusal('malformed', 'xml holds half of a surrogate pair.');
    const isConditional = ifMatch !== undefined || ifNoneMatch !== undefined;
    const precondition = isConditional
      ? { ifMatch: parseTags(ifMatch), ifNoneMatch: parseTags(ifNoneMatch) }
      : undefined;
    return {
      address: parseAddress(document),
      body: xml === null ? undefined : Buffer.from(xml),
      precondition,
    };
  } catch (error) {
    throw error instanceof Refusal ? new Refusal('malformed', `${what}: ${error.message}`) : error;
  }
}
