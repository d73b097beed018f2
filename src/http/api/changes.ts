import { once } from 'node:events';
import { FeedGap, type Change, type Cursor } from '../../documents/feed.js';
import { changesFor, startOfChanges } from '../../documents/feed/changes.js';
import { cursorAt, idOf, parseId } from '../../documents/feed/cursor.js';
import { documentPath } from '../../xcap/address.js';
import { quote, Refusal } from '../../xcap/refusal.js';
import { sendText } from '../answer.js';
import { revisionJson } from './json.js';
import { NO_QUERY, operation, type Call } from './operation.js';
import { change, type ChangeJson } from './shapes.js';

// Keeps proxies from dropping a quiet stream.
const HEARTBEAT_MS = 15_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const changes = operation({
  method: 'GET',
  path: '/changes',
  access: 'read',
  summary: 'The change feed as server-sent events, from now or after Last-Event-ID; 410 if that no longer holds',
  query: NO_QUERY,
  gives: { type: 'text/event-stream', schema: change },
  async handle(call) {
    const given = String(call.request.headers['last-event-id'] ?? '');
    const cursor = parseId(given);
    if (given && !cursor) throw new Refusal('malformed', `Last-Event-ID ${quote(given)} is not the id of an event.`);
    try {
      await stream(call, await startOfChanges(call.documents, cursor));
    } catch (error) {
      if (!(error instanceof FeedGap)) throw error;
      const cure = 'Read the documents again, and leave Last-Event-ID out.';
      sendText(call.reply, 410, `The stream cannot go on from there: ${error.message}. ${cure}`);
    }
    return undefined;
  },
});

async function stream({ context, documents, caller, reply }: Call<unknown>, after: Cursor): Promise<void> {
  const { raw } = reply.hijack();
  const ended = new AbortController();
  const end = (): void => ended.abort();
  raw.on('close', end);
  context.closing.addEventListener('abort', end, { signal: ended.signal });
  if (context.closing.aborted || raw.destroyed) end();
  const expiry = setTimeout(end, Math.min(LONGEST_TIMER_MS, Math.max(0, (caller.expires ?? Infinity) - Date.now())));
  const heartbeat = setInterval(() => raw.write(':\n\n'), HEARTBEAT_MS);

  raw.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store', 'x-accel-buffering': 'no' });
  // An id with no data lets a client that loses the stream before its first event resume without a gap.
  raw.write(`id: ${idOf(after)}\n\n`);
  try {
    for await (const page of changesFor(documents, caller, after, ended.signal)) {
      if (!raw.write(page.map(eventOf).join(''))) await once(raw, 'drain', { signal: ended.signal });
    }
  } catch (error) {
    // After a gap, the client's next attempt gets the 410.
    if (!ended.signal.aborted && !(error instanceof FeedGap)) context.log.error({ err: error }, 'change stream failed');
  } finally {
    clearTimeout(expiry);
    clearInterval(heartbeat);
    end();
    raw.end();
  }
}

function eventOf(change: Change): string {
  const { sequence, address, previousEtag = null } = change;
  const data: ChangeJson = { sequence, document: documentPath(address), ...revisionJson(change), previousEtag };
  return `id: ${idOf(cursorAt(change))}\ndata: ${JSON.stringify(data)}\n\n`;
}
