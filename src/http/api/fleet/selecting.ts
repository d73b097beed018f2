import type { z } from 'zod';
import { Refusal } from '../../../xcap/refusal.js';
import { readBody, requireMediaType } from '../../body.js';
import { parseJson, type Call } from '../operation.js';

// Room for a list of 100,000 documents.
const BYTES = 16 << 20;
const VALUES = 250_000;

/** The JSON of a request that holds a selection. */
export async function readSelecting<Schema extends z.ZodType>(
  { request, reply }: Call<unknown>,
  schema: Schema,
): Promise<z.output<Schema>> {
  requireMediaType(request, 'application/json');
  const refusal = (): Refusal => new Refusal('too-large', `A selection has at most ${BYTES} bytes. Split the list.`);
  return parseJson(schema, await readBody(request, reply, { bytes: BYTES, refusal }), 'The body', VALUES);
}
