import { randomBytes } from 'node:crypto';
import { request as forward } from 'node:http';
import { expect, it } from 'vitest';
import { cli } from '../../support/cli.js';
import { changed, FIXTURES, profile } from '../../support/profiles.js';
import { scratchFile } from '../../support/scratch.js';
import { serve, serveAll } from '../../support/server.js';
import { posingAs, standIn } from '../../support/stand-in.js';
import { ADMIN_TOKEN } from '../../support/tokens.js';

const { path, xml } = profile('mcptt-rel16', 'sip:alice@example.org');
const xdms = serveAll({ seed: FIXTURES, rig: true, root: '/services/xcap' });
const history = (args, env) => cli(['history', ...args, path], { env });
const failsWith = (status, text) => ({ status, stdout: '', stderr: expect.stringMatching(text) });
const largeFile = () =>
  scratchFile(
    'large.xml',
    changed(xml, '<Status>', `<!-- ${randomBytes(5e6).toString('hex').slice(0, 8e6)} --><Status>`),
  );

it("takes the XCAP root or the console's address for --url, and asks nothing of XCAP", async () => {
  for (const url of [`${xdms.url}/`, `${xdms.xcapRoot}/`, `${xdms.url}/console`])
    expect((await history(['--url', url])).status).toBe(0);
  expect((await xdms.api('rig/requests')).json).toEqual([]);
});

it('does not take a mistyped path for the server above it', async () => {
  expect(await history(['--url', `${xdms.url}/staging`])).toMatchObject(failsWith(2, /no mc-xdms at .*staging/));
});

it('finds a server below the path of a proxy', async () => {
  const url = await standIn((request, response) => {
    if (!request.url.startsWith('/xdms/')) return response.writeHead(404).end();
    forward(xdms.url + request.url.slice(5), (answer) => answer.pipe(response.writeHead(answer.statusCode))).end();
  });
  expect((await history(['--url', `${url}/xdms/services/xcap`])).stdout).toContain('create');
});

it('takes the address and the token from flags, then from variables', async () => {
  const { url } = await serve({ seed: FIXTURES, auth: { adminToken: ADMIN_TOKEN } });
  const env = { XDMS_URL: url };
  expect((await history([], { ...env, XDMS_ADMIN_TOKEN: `${ADMIN_TOKEN}\n` })).status).toBe(0);
  expect((await history([], { ...env, XDMS_TOKEN: ADMIN_TOKEN, XDMS_ADMIN_TOKEN: 'wrong' })).status).toBe(0);
  expect(await history(['--token', 'wrong'], { ...env, XDMS_TOKEN: ADMIN_TOKEN })).toMatchObject(
    failsWith(2, /refused the credentials/),
  );
  expect(await history([], env)).toMatchObject(failsWith(2, /--token/));
});

it('exits with 2, the cause and the cure where it cannot reach the server', async () => {
  const stopped = await serve();
  await stopped.close();
  expect(await history(['--url', stopped.url])).toMatchObject(failsWith(2, /nothing listens there.*mc-xdms serve/));
  expect(await history(['--url', xdms.url.replace('http', 'https')])).toMatchObject(failsWith(2, /http or https/));
  expect(await history(['--url', xdms.url.slice(7)])).toMatchObject(failsWith(2, /no HTTP URL/));
  expect(await history(['--url', await standIn((_, response) => response.end('<html>'))])).toMatchObject(
    failsWith(2, /no mc-xdms/),
  );
});

it("shows the server's refusal in the middle of a large upload", async () => {
  const { url } = await serve({ limits: { batchBytes: 5e6 } });
  expect(await cli(['import', '--url', url, largeFile()])).toMatchObject(failsWith(1, /limits\.batchBytes/));
});

it('shows the refusal of a proxy that closes the connection at once', async () => {
  const url = await posingAs(xdms, ({ socket }) =>
    socket.write('HTTP/1.1 413 Too Large\r\nContent-Length: 0\r\n\r\n', () => socket.destroy()),
  );
  expect(await cli(['import', '--url', url, largeFile()])).toMatchObject(failsWith(1, /413 Too Large/));
});

it.each([
  ['is lost', (response) => response.destroy()],
  ['is cut short', (response) => response.end('{"outcomes":[')],
])('does not claim that nothing was stored where the answer %s', async (_, answer) => {
  const url = await posingAs(xdms, (request, response) => request.on('end', () => answer(response)).resume());
  expect(await cli(['import', '--url', url, scratchFile('a.xml', xml)])).toMatchObject(
    failsWith(2, /whole or not at all.*changesets --key/),
  );
});

it('imports into a server that knows no changesets', async () => {
  const url = await posingAs(xdms, (request, response) =>
    request.url.includes('key=')
      ? response
          .writeHead(400, { 'content-type': 'text/plain' })
          .end('The query is not accepted. Unrecognized key: "key".')
      : request.on('end', () => response.end('{"outcomes":[{"effect":"created"}]}')).resume(),
  );
  expect(await cli(['import', '--url', url, '--message', 'why', scratchFile('a.xml', xml)])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('1 created'),
    stderr: expect.stringContaining('--message is not recorded'),
  });
});
