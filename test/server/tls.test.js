import { once } from 'node:events';
import { copyFileSync } from 'node:fs';
import { connect } from 'node:tls';
import { expect, it } from 'vitest';
import { certificate } from '../support/certificates.js';
import { serveProcess } from '../support/cli.js';
import { request } from '../support/client.js';
import { scratchFile } from '../support/scratch.js';
import { serve } from '../support/server.js';

const health = ({ url }, options) =>
  request(url, 'GET', '/healthz', { agent: false, ...options }).then(
    ({ status }) => status,
    () => 'refused',
  );

it('serves HTTPS, and takes a new certificate on SIGHUP', async () => {
  const [{ certFile, keyFile, cert }, next] = [certificate(), certificate()];
  const xdms = await serveProcess([
    '--store',
    ':memory:',
    '--config',
    scratchFile('tls.json', JSON.stringify({ tls: { certFile, keyFile } })),
  ]);
  expect([await health(xdms, { ca: cert }), await health(xdms, { ca: next.cert })]).toEqual([200, 'refused']);

  copyFileSync(next.certFile, certFile);
  xdms.signal('SIGHUP');
  await expect.poll(() => xdms.output.stderr, { timeout: 10_000 }).toContain('certificates not reloaded');
  expect(await health(xdms, { ca: cert })).toBe(200);

  copyFileSync(next.keyFile, keyFile);
  xdms.signal('SIGHUP');
  await expect.poll(() => health(xdms, { ca: next.cert }), { timeout: 10_000 }).toBe(200);
});

it('asks for a client certificate of the authority that the settings name', async () => {
  const [{ certFile, keyFile, cert: ca }, known, stranger] = [
    certificate(),
    certificate('radio'),
    certificate('radio'),
  ];
  const xdms = await serve({ tls: { certFile, keyFile, clientCaFile: known.certFile } });
  const results = await Promise.all([known, stranger, {}].map(({ cert, key }) => health(xdms, { ca, cert, key })));
  expect(results).toEqual([200, 'refused', 'refused']);
});

it('does not wait at shutdown for a connection that has only shaken hands', async () => {
  const { certFile, keyFile, cert: ca } = certificate();
  const xdms = await serve({ tls: { certFile, keyFile }, limits: { requestSeconds: 600 } });
  const socket = connect({ host: '127.0.0.1', port: Number(new URL(xdms.url).port), ca }).resume();
  await once(socket, 'session');
  const closing = xdms.close();
  await expect
    .poll(() => socket.destroyed, { timeout: 5000 })
    .toBe(true)
    .finally(() => socket.destroy());
  await closing;
});
