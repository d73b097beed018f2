import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { BIN, cli } from '../support/cli.js';
import { FIXTURES, profile } from '../support/profiles.js';
import { scratchFile, scratchPath } from '../support/scratch.js';
import { serve, serveAll, TEST_USAGE } from '../support/server.js';
import { posingAs } from '../support/stand-in.js';

const usages = [TEST_USAGE];
const xdms = serveAll({ seed: FIXTURES, usages });
const LINE = `${JSON.stringify({ document: 'test/global/a', xml: '<a/>' })}\n`;

it('gives import and --seed the whole server, byte for byte', async () => {
  const twins = ['sip:Eve@example.org', 'sip:eve@example.org'].map((user) => profile('mcdata-rel17', user));
  const odd = ['global/CON', 'global/.hidden', 'global/b.', `users/a%2Fb/${'É'.repeat(300)}`];
  const lines = [
    ...twins.map(({ path, xml }) => ({ document: path, xml })),
    ...odd.map((path) => ({ document: `test/${path}`, xml: '\uFEFF<a xmlns="urn:test">\r\né\u2028</a>' })),
  ];
  expect(await xdms.batch(lines)).toHaveStatus(200);
  const folder = scratchPath('new/export');
  expect(await cli(['export', '--url', xdms.url, folder])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Exported \d+ documents/),
    stderr: '',
  });

  const [imported, seeded] = [await serve({ usages }), await serve({ usages, seed: folder })];
  expect((await cli(['import', '--url', imported.url, folder])).status).toBe(0);
  const { text } = await xdms.api('export');
  expect((await imported.api('export')).text).toBe(text);
  expect((await seeded.api('export')).text).toBe(text);
});

it('does not mix with an older export, or replace a file', async () => {
  const older = scratchFile('older.xml', 'kept');
  for (const target of [dirname(older), older])
    expect(await cli(['export', '--url', xdms.url, target])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('new or empty'),
    });
  expect(readdirSync(dirname(older))).toEqual(['older.xml']);
  expect(readFileSync(older, 'utf8')).toBe('kept');
});

it('names a place that cannot be written', async () => {
  const result = await cli(['export', '--url', xdms.url, `${scratchFile('file', '')}/export`]);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('cannot write here') });
});

it.each([
  ['is dropped', (response) => response.write(LINE, () => response.destroy())],
  ['ends within a line', (response) => response.end(LINE + LINE.slice(0, 9))],
  ['ends between two lines', (response) => response.end(LINE)],
  ['lacks a document', (response) => response.end(`${LINE}{"end":true,"documents":2}\n`)],
  ["is a proxy's page", (response) => response.end('<html>\n')],
])('leaves nothing of a download that %s', async (_, answer) => {
  const url = await posingAs(xdms, (_, response) => answer(response));
  const folder = scratchPath('export');
  expect(await cli(['export', '--url', url, folder])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('broke off'),
  });
  expect(readdirSync(folder)).toEqual([]);
});

it.each([
  ['is whole', 'test/global/a', 0],
  ['has broken off', 'test/global/b', 2],
])('learns from the listing of a server without end lines that an export %s', async (_, last, status) => {
  const url = await posingAs(xdms, ({ url }, response) => {
    if (url.includes('end=true')) return response.writeHead(400).end();
    if (url.includes('/export')) return response.end(LINE);
    const page = url.includes('cursor') ? { items: [{ document: last }], next: null } : { items: [], next: 'on' };
    response.end(JSON.stringify(page));
  });
  expect(await cli(['export', '--url', url, scratchPath('export')])).toMatchObject({ status });
});

it('leaves nothing when it is interrupted', async () => {
  const url = await posingAs(xdms, (_, response) => response.write(LINE));
  const folder = scratchPath('export');
  const child = spawn(process.execPath, [BIN, 'export', '--url', url, folder]);
  onTestFinished(() => child.kill('SIGKILL'));
  await expect
    .poll(() => existsSync(folder) && readdirSync(folder, { recursive: true }).length, { timeout: 20_000 })
    .toBe(4);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(readdirSync(folder)).toEqual([]);
});
