import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { cli, serveProcess } from '../support/cli.js';
import { clientOf, node } from '../support/client.js';
import { usePostgres } from '../support/postgres.js';
import { profile } from '../support/profiles.js';
import { nginx } from '../support/proxies.js';
import { scratchFile, scratchPath } from '../support/scratch.js';
import { serve, TEST_USAGE } from '../support/server.js';
import { hold, open, times } from '../support/stores.js';

const postgres = usePostgres();
const DOCUMENTS = 1500;

async function filledServer() {
  const config = scratchFile('xdms.json', JSON.stringify({ usages: [TEST_USAGE] }));
  const xdms = await serveProcess(['--store', scratchPath('xdms.db'), '--config', config]);
  const xml = `<a xmlns="urn:test">${'x'.repeat(20_000)}</a>`;
  expect(await xdms.batch(times(DOCUMENTS, (n) => ({ document: `test/users/u${n}/a`, xml })))).toHaveStatus(200);
  return xdms;
}

// So slow, and with so little room in between, that the server is still sending when it is killed.
const SLOW = 'limit_rate 4m; proxy_max_temp_file_size 0;';

it.each(['export', 'backup'])('passes a whole %s on, and one that breaks off is not called done', async (command) => {
  const xdms = await filledServer();
  const whole = await cli([command, '--url', await nginx(xdms.url), scratchPath('whole')]);
  expect(whole).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Exported 1500 |^Backed up [3-9]\d\./) });

  const target = scratchPath('broken');
  const files = () => readdirSync(dirname(target), { recursive: true }).filter((name) => name !== 'broken');
  const run = cli([command, '--url', await nginx(xdms.url, SLOW), target]);
  await expect.poll(() => files().length, { timeout: 20_000 }).toBeGreaterThan(1);
  await xdms.stop('SIGKILL');
  expect(await run).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('broke off') });
  expect(files()).toEqual([]);
});

it('has the command say where to learn the outcome of a batch that nginx has given up on', async () => {
  const store = await postgres.newStore();
  const xdms = await serveProcess(['--store', store]);
  const { path, user, xml } = profile('mcptt-rel19');
  const held = await hold(await open(store), [{ auid: path.split('/')[0], xui: user }]);
  onTestFinished(() => held.finish());
  const url = await nginx(xdms.url, `location = /api/v1/batch { proxy_pass ${xdms.url}; proxy_read_timeout 2s; }`);
  const { status, stderr } = await cli(['import', '--url', url, scratchFile('profile.xml', xml)]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/504.*outcome is unknown/)]);

  const [, ...command] = /`(.*)`/.exec(stderr)[1].split(' ');
  const ask = () => cli([...command, '--url', url]);
  expect((await ask()).stdout).not.toContain('import');
  await held.finish();
  await expect
    .poll(() => xdms.output.stderr, { timeout: 20_000 })
    .toMatch(/"path":"\/api\/v1\/batch","status":200,.*"answered":false/);
  expect(await ask()).toMatchObject({ status: 0, stdout: expect.stringContaining('import') });
});

it('has a tag that nginx has weakened named as the cause of a 412, unless the document has changed too', async () => {
  const xdms = await serve();
  const url = await nginx(xdms.url, 'gzip on; gzip_types application/xcap-el+xml;');
  const proxied = clientOf({ url, xcapRoot: `${url}/xcap-root` });
  const { path, xml } = profile('mcptt-rel19');
  await xdms.put(path, xml);
  const status = node(path, '*/Status');
  const { etag } = await proxied.get(status, { 'accept-encoding': 'gzip' });
  expect(etag).toMatch(/^W\//);
  const disable = (tag) => proxied.put(status, '<Status>false</Status>', { 'if-match': tag });

  const refused = await disable(etag);
  expect(refused).toMatchObject({ status: 412, text: expect.stringContaining('is weak') });
  expect(await disable(/Send (".*?")/.exec(refused.text)[1])).toHaveStatus(200);
  expect(await disable(etag)).toMatchObject({ status: 412, text: expect.stringContaining('has changed') });
});
