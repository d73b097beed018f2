import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { cli, serveProcess } from '../support/cli.js';
import { bearer } from '../support/client.js';
import { needs } from '../support/needs.js';
import { FIXTURES, profile } from '../support/profiles.js';
import { scratchFile, scratchPath } from '../support/scratch.js';
import { openSocket } from '../support/socket.js';
import { ADMIN_TOKEN } from '../support/tokens.js';

const IN_MEMORY = ['--store', ':memory:'];

it('says that it is open, and prints a curl line that works', async () => {
  needs('curl');
  const xdms = await serveProcess([...IN_MEMORY, '--seed', FIXTURES]);
  expect(execFileSync('sh', ['-c', `${xdms.line('Try')} -s --noproxy '*'`], { encoding: 'utf8' })).toContain(
    '<mcptt-user-profile',
  );
  expect((await xdms.stop()).stderr).toContain('The server is open');
});

it("prints the console's address under the public URL, and its own for scripts", async () => {
  const config = scratchFile('xdms.yaml', 'publicUrl: https://localhost:8443\n');
  const xdms = await serveProcess([...IN_MEMORY, '--config', config]);
  expect(xdms.line('Console')).toBe('https://localhost:8443/console');
  expect(xdms.line('URL')).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
});

it('takes flags over variables, those over the file, and paths as relative to the file', async () => {
  const config = scratchFile('xdms.yaml', '\uFEFFroot: /file\r\nstore: kept/xdms.db\r\nstrict: true\r\n');
  const env = { XDMS_CONFIG: config, XDMS_ROOT: '/variable', XDMS_STRICT: 'false' };
  const fromVariables = await serveProcess([], { env });
  expect((await fromVariables.api('server')).json).toMatchObject({
    xcapRoot: `${fromVariables.url}/variable`,
    strict: false,
  });
  expect(existsSync(join(dirname(config), 'kept/xdms.db'))).toBe(true);
  expect((await serveProcess([...IN_MEMORY, '--root', '/flag'], { env })).xcapRoot).toMatch(/\/flag$/);
});

it.each([
  [['--port', 'http'], {}, /^port: give a port number/],
  [['--no-such-flag'], {}, /unknown option/],
  [[], { XDMS_RIG: 'maybe' }, /^XDMS_RIG: /],
  [[], { XDMS_ADMIN_TOKEN: 'short' }, /^auth\.adminToken: /],
  [['--config', 'absent.yaml'], {}, /^config: absent\.yaml/],
  [
    ['--config', scratchFile('bad.yaml', `auth:\n  adminToken: ${ADMIN_TOKEN}: x\n`)],
    {},
    /^config: .*bad\.yaml:2: (?!.*0123456789)/s,
  ],
])('exits with 2 for %j %j', async (args, env, message) => {
  expect(await cli(['serve', ...IN_MEMORY, ...args], { env })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

it('finishes a write under way on SIGTERM, whatever other connections stay open', async () => {
  const store = ['--store', scratchPath('xdms.db')];
  const xdms = await serveProcess(store);
  const { path, xml } = profile('mcptt-rel16');
  const [writer] = [await openSocket(xdms), await openSocket(xdms)];
  const type = 'Content-Type: application/vnd.3gpp.mcptt-user-profile+xml';
  writer.write(
    `PUT /xcap-root/${path} HTTP/1.1\r\nHost: localhost\r\n${type}\r\nExpect: 100-continue\r\nContent-Length: ${xml.length}\r\n\r\n`,
  );
  await writer.until(/100 Continue/);
  const stopped = xdms.stop();
  await expect
    .poll(
      () =>
        xdms.raw('GET', '/readyz').then(
          ({ status }) => status,
          () => 'closed',
        ),
      { timeout: 10_000 },
    )
    .toBe('closed');
  writer.write(xml);
  await writer.until(/201 Created/);
  expect((await stopped).status).toBe(0);
  expect((await (await serveProcess(store)).get(path)).text).toBe(xml);
});

it('refuses a store that another server has, which goes on', async () => {
  const store = ['--store', scratchPath('xdms.db')];
  const first = await serveProcess(store);
  expect(await cli(['serve', '--port', '0', ...store])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('in use'),
  });
  const { path, xml } = profile('mcptt-rel16');
  expect(await first.put(path, xml)).toHaveStatus(201);
});

it('logs one line per request, with its caller and no credential, and counts it with no label per user', async () => {
  const xdms = await serveProcess(IN_MEMORY, { env: { XDMS_ADMIN_TOKEN: ADMIN_TOKEN } });
  const { path, xml, user } = profile('mcptt-rel16');
  await xdms.put(path, xml, bearer(ADMIN_TOKEN));
  await xdms.get(`${path}"\\?access_token=${ADMIN_TOKEN}`, bearer(`${ADMIN_TOKEN}x`));
  await xdms.get('%zz');
  const { text: metrics } = await xdms.raw('GET', '/metrics', bearer(ADMIN_TOKEN));
  expect(metrics).toContain('xdms_http_requests_total{area="xcap",method="PUT",status="201"} 1');
  expect(metrics).not.toContain(user);

  const { stderr } = await xdms.stop();
  expect(stderr).not.toContain(ADMIN_TOKEN);
  expect(
    stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { method: 'PUT', path: `/xcap-root/${path}`, status: 201, caller: 'admin-token' },
    { method: 'GET', path: `/xcap-root/${path}"\\`, status: 401, caller: 'anonymous' },
    { status: 400 },
    { path: '/metrics' },
  ]);
});
