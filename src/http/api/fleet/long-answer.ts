import { once } from 'node:events';
import { Denied } from '../../../access/denied.js';
import { Obstructed, type Job, type Report } from '../../../fleet/job.js';
import { StoreUnavailable } from '../../../runtime/errors.js';
import { Spool } from '../../../runtime/spool.js';
import { Refusal } from '../../../xcap/refusal.js';
import { statusOf } from '../../errors.js';
import { writeJson } from '../long-json.js';
import type { Call } from '../operation.js';
import { NDJSON } from '../shapes.js';
import type { ProgressJson, RefusalJson } from './shapes.js';

export interface Channel extends Job {
  /** Sends a line, and waits while the client is behind. */
  readonly send: (line: object) => Promise<void>;
}

const PROGRESS_MS = 200;
// Proxies drop an answer that is silent for a minute.
const HEARTBEAT_MS = 5000;

/**
 * Answers with lines of progress, and a last one that holds the result or the refusal. An error that comes before the
 * first line is an ordinary answer. The job is stopped at its next report once the client or the server goes away.
 */
export async function answerAtLength(
  { context, reply }: Call<unknown>,
  job: (channel: Channel) => Promise<object>,
): Promise<undefined> {
  const { raw } = reply;
  const ended = new AbortController();
  const end = (): void => ended.abort(new StoreUnavailable('The server is shutting down, and nothing was stored.'));
  raw.on('close', end);
  context.closing.addEventListener('abort', end, { signal: ended.signal });
  if (context.closing.aborted || raw.destroyed) end();

  let progress: ProgressJson = { step: 'selecting', done: 0, total: 0 };
  let toldAt = Date.now();
  const begin = (): void => {
    if (raw.headersSent) return;
    const headers = { 'cache-control': 'no-store', 'x-content-type-options': 'nosniff', 'x-accel-buffering': 'no' };
    reply.hijack().raw.writeHead(200, { 'content-type': NDJSON, ...headers });
  };
  const write = (line: object): boolean => {
    begin();
    return raw.write(`${JSON.stringify(line)}\n`);
  };
  const heartbeat = setInterval(() => write({ progress }), HEARTBEAT_MS);

  const report: Report = (next) => {
    ended.signal.throwIfAborted();
    const isDue = Date.now() - toldAt >= PROGRESS_MS || (raw.headersSent && next.step !== progress.step);
    progress = next;
    if (!isDue) return;
    toldAt = Date.now();
    write({ progress });
  };
  const send: Channel['send'] = async (line) => {
    if (!write(line)) await once(raw, 'drain', ended).catch(() => undefined);
    ended.signal.throwIfAborted();
  };

  const writeLast = async (line: object): Promise<void> => {
    clearInterval(heartbeat);
    begin();
    await writeJson(raw, line);
    raw.write('\n');
  };

  const spool = new Spool();
  try {
    await writeLast({ result: await job({ report, send, spool }) });
  } catch (error) {
    if (raw.destroyed) reply.hijack();
    else if (raw.headersSent || error instanceof Obstructed) await writeLast({ refused: refusalOf(error) });
    else throw error;
    if (refusalOf(error).status === 500) context.log.error({ err: error }, 'request failed');
  } finally {
    clearInterval(heartbeat);
    spool.close();
    end();
  }
  raw.end();
  return undefined;
}

/** A list of any length. */
export function answerWithAll(call: Call<unknown>, pages: AsyncIterable<readonly object[]>): Promise<undefined> {
  return answerAtLength(call, async ({ send }) => {
    let rows = 0;
    for await (const items of pages) {
      rows += items.length;
      await send({ items });
    }
    return { rows };
  });
}

function refusalOf(error: unknown): RefusalJson {
  const refusal = (status: number, message: string): RefusalJson => ({ status, message, obstacles: [] });
  if (error instanceof Obstructed) return { ...refusal(409, error.message), obstacles: [...error.obstacles] };
  if (error instanceof Refusal || error instanceof Denied) return refusal(statusOf(error), error.message);
  if (error instanceof StoreUnavailable) return refusal(error.full ? 507 : 503, error.message);
  return refusal(500, 'The server has failed; its log has the cause.');
}
