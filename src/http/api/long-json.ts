// An answer may list 100,000 documents. Written in one piece, it would hold up radios and be in memory three times over.
import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import type { FastifyReply } from 'fastify';
import { inTurns, type Sequence } from '../../runtime/sequence.js';

const ITEMS_AT_ONCE = 500;
// A client that reads nothing must not keep a batch's temporary file for ever.
const PATIENCE_MS = 60_000;

/** A value whose lists need not be arrays. */
export type Listing<Value> = {
  readonly [Key in keyof Value]: Value[Key] extends readonly (infer Item)[] ? Sequence<Item> : Value[Key];
};

/** Returns once all is on its way, or the client has gone. */
export async function sendLongJson(reply: FastifyReply, status: number, value: object): Promise<undefined> {
  const { raw } = reply.code(status).type('application/json; charset=utf-8');
  if (!Object.values(value).some((field) => isList(field) && field.length > ITEMS_AT_ONCE)) {
    let text = '';
    for await (const piece of piecesOf(value)) text += piece;
    await reply.send(text);
    return undefined;
  }
  for (const [name, field] of Object.entries(reply.hijack().getHeaders())) raw.setHeader(name, field ?? '');
  await writeJson(raw.writeHead(status), value);
  raw.end();
  return undefined;
}

/** A failure cuts the connection, so that no client takes a part for the whole. */
export async function writeJson(response: ServerResponse, value: object): Promise<void> {
  const closed = new AbortController();
  const abort = (): void => closed.abort();
  response.on('close', abort);
  try {
    for await (const piece of piecesOf(value)) {
      if (response.destroyed) return;
      if (response.write(piece)) continue;
      const timer = setTimeout(abort, PATIENCE_MS);
      await once(response, 'drain', closed).finally(() => clearTimeout(timer));
    }
  } catch (error) {
    response.destroy();
    if (!closed.signal.aborted) throw error;
  } finally {
    response.off('close', abort);
  }
}

const isList = (value: unknown): value is Sequence<unknown> => value instanceof Object && Symbol.iterator in value;

async function* piecesOf(value: unknown): AsyncGenerator<string> {
  let before = isList(value) ? '[' : '{';
  if (isList(value)) {
    for await (const some of inTurns(value, ITEMS_AT_ONCE)) {
      yield before + JSON.stringify(some).slice(1, -1);
      before = ',';
    }
    yield before === ',' ? ']' : '[]';
  } else if (value instanceof Object) {
    for (const [key, field] of Object.entries(value)) {
      if (field === undefined) continue;
      yield `${before}${JSON.stringify(key)}:`;
      yield* piecesOf(field);
      before = ',';
    }
    yield before === ',' ? '}' : '{}';
  } else {
    yield JSON.stringify(value);
  }
}
