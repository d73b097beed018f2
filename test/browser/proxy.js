import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { pipeline } from 'node:stream';
import { onTestFinished } from 'vitest';

const PREFIX = '/control-room/xdms';

/** A reverse proxy that puts a path in front of a server, and can withhold its change stream. */
export async function proxyTo({ url }) {
  const streams = [];
  const resumedAfter = [];
  let isCut = false;
  const server = createServer((incoming, outgoing) => {
    const { method, headers } = incoming;
    const isStream = incoming.url.includes('/v1/changes');
    if (!incoming.url.startsWith(`${PREFIX}/`) || (isStream && isCut)) return void outgoing.writeHead(502).end();
    if (isStream) {
      streams.push(outgoing);
      resumedAfter.push(headers['last-event-id']);
    }
    const onward = request(url + incoming.url.slice(PREFIX.length), { method, headers, agent: false }, (answer) =>
      pipeline(answer, outgoing.writeHead(answer.statusCode, answer.headers), () => onward.destroy()),
    );
    incoming.pipe(onward).on('error', () => outgoing.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return {
    url: `http://127.0.0.1:${server.address().port}${PREFIX}`,
    resumedAfter,
    cutStream() {
      isCut = true;
      for (const stream of streams) stream.destroy();
    },
    mendStream: () => (isCut = false),
  };
}
