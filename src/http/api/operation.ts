import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Caller } from '../../access/caller.js';
import type { Access } from '../../access/policy.js';
import type { Context } from '../../documents/context.js';
import { messageOf } from '../../runtime/errors.js';
import { Refusal } from '../../xcap/refusal.js';
import { readBody, requireMediaType } from '../body.js';
import type { HttpContext } from '../context.js';

/** What a request or an answer holds. For NDJSON and events, `schema` describes one item. */
export interface Content {
  readonly type: string;
  readonly schema?: z.ZodType;
}

export interface Call<Query> {
  readonly context: HttpContext;
  readonly documents: Context;
  readonly caller: Caller;
  readonly query: Query;
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
}

/** One route of the operator API. The same value is served and described in OpenAPI. */
export interface Operation<Query extends z.ZodObject = z.ZodObject> {
  readonly method: 'GET' | 'POST' | 'DELETE';
  readonly path: string;
  readonly summary: string;
  /** Who may call it. What an operator then gets is bounded by documents/access.ts. */
  readonly access: Access;
  readonly query: Query;
  readonly takes?: Content;
  readonly gives: Content;
  handle(call: Call<z.output<Query>>): unknown;
}

export const NO_QUERY = z.strictObject({});

export const json = (schema: z.ZodType): Content => ({ type: 'application/json', schema });

export function operation<Query extends z.ZodObject>(declaration: Operation<Query>): Operation {
  return declaration;
}

export function parseOrRefuse<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  what: string,
): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const reasons = result.error.issues.slice(0, 5).map(({ path, message }) => [...path.map(String), message].join(': '));
  throw new Refusal('malformed', `${what} is not accepted. ${reasons.join('; ').slice(0, 1000)}.`);
}

const JSON_BYTES = 65_536;
// A new profile with the most groups has about 4,000. Millions would hold up every radio while they are parsed.
const JSON_VALUES = 20_000;
const [QUOTE, BACKSLASH, COMMA, BRACKET, BRACE] = Buffer.from('"\\,[{');

function hasMoreValues(json: Buffer, most: number): boolean {
  let [values, isInString] = [0, false];
  for (let at = 0; at < json.length && values <= most; at++) {
    const byte = json[at];
    if (byte === QUOTE) isInString = !isInString;
    else if (isInString) at += byte === BACKSLASH ? 1 : 0;
    else if (byte === COMMA || byte === BRACKET || byte === BRACE) values++;
  }
  return values > most;
}

export function parseJson<Schema extends z.ZodType>(
  schema: Schema,
  bytes: Buffer,
  what: string,
  mostValues = JSON_VALUES,
): z.output<Schema> {
  if (bytes.length > Math.max(JSON_BYTES, mostValues) && hasMoreValues(bytes, mostValues))
    throw new Refusal('malformed', `${what} is not accepted. It has more than ${mostValues} JSON values.`);
  let input: unknown;
  try {
    input = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch (error) {
    throw new Refusal('malformed', `${what} is not JSON in UTF-8 (${messageOf(error)}).`);
  }
  return parseOrRefuse(schema, input, what);
}

export async function readJson<Schema extends z.ZodType>(
  { request, reply }: Call<unknown>,
  schema: Schema,
): Promise<z.output<Schema>> {
  requireMediaType(request, 'application/json');
  const refusal = (): Refusal => new Refusal('too-large', `This request has at most ${JSON_BYTES} bytes.`);
  return parseJson(schema, await readBody(request, reply, { bytes: JSON_BYTES, refusal }), 'The body');
}
