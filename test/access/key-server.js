import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/** Publishes the keys of the issuers in `published`, with `headers`, while `mode` is 'up'; else it is 'down' or 'silent'. */
export async function keyServer(...published) {
  const self = { published, mode: 'up', headers: {}, fetches: 0 };
  const server = createServer((_, response) => {
    self.fetches++;
    if (self.mode === 'down') response.writeHead(503).end();
    if (self.mode !== 'up') return;
    response
      .writeHead(200, self.headers)
      .end(JSON.stringify({ keys: self.published.flatMap(({ jwks }) => jwks.keys) }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const jwksUri = `http://127.0.0.1:${server.address().port}/keys`;
  return Object.assign(self, { issuers: [{ issuer: 'https://idms.example.org', jwksUri }] });
}
