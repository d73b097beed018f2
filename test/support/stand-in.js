import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/** A plain HTTP server on loopback, for the answers that a sound mc-xdms never gives. Gives its URL. */
export async function standIn(handler) {
  const server = createServer(handler).on('checkContinue', handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Says that it is `xdms`, and leaves every other request to `handler`. */
export async function posingAs(xdms, handler) {
  const { text } = await xdms.api('server');
  return standIn((request, response) =>
    request.url === '/api/v1/server' ? response.end(text) : handler(request, response),
  );
}
