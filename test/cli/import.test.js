import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { cli } from '../support/cli.js';
import { changed, FIXTURES, profile } from '../support/profiles.js';
import { scratchFile, scratchPath } from '../support/scratch.js';
import { serveAll } from '../support/server.js';

const xdms = serveAll({ limits: { documentBytes: 20_000 } });
const run = (paths, options) => cli(['import', '--url', xdms.url, ...paths], options);

function folderOf(files) {
  const folder = scratchPath('files');
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

it.each([
  ['ISO-8859-1', (xml) => Buffer.from(xml, 'latin1')],
  ['UTF-16', (xml) => Buffer.from(`\uFEFF${xml}`, 'utf16le')],
])('stores a loose profile in %s at its own address, as UTF-8', async (encoding, save) => {
  const { path, xml: plain } = profile('mcptt-rel16');
  const xml = changed(plain, '>Alice<', '>Zoé<');
  const file = scratchFile('any.txt', save(changed(xml, 'UTF-8', encoding)));
  expect(await run([file, file])).toEqual({
    status: 0,
    stdout: 'Imported 1 document: 1 created, 0 changed, 0 unchanged.\n',
    stderr: '',
  });
  expect((await xdms.get(path)).text).toBe(xml);
});

it('keeps the addresses of a part of an export', async () => {
  expect(
    (await run(['.'], { cwd: join(FIXTURES, 'org.3gpp.mcptt.user-profile/users/sip%3Acarol@example.org') })).status,
  ).toBe(0);
  expect(await xdms.get(profile('mcptt-rel13-draft', 'sip:carol@example.org').path)).toHaveStatus(200);
});

it('reports every bad file by its line, and stores none of the good', async () => {
  const good = profile('mcptt-rel16');
  const cwd = folderOf({
    'good.xml': good.xml,
    'huge.xml': ' '.repeat(80_001),
    'other.xml': '\n<other/>',
    'priority.xml': changed(profile('mcptt-rel16').xml, '>12<', '>256<'),
    'unknown/global/index': '<a/>',
  });
  const { status, stderr } = await run(['.'], { cwd });
  expect(status).toBe(1);
  expect(stderr.split('\n')).toEqual([
    'huge.xml: a document has at most 20000 bytes (limits.documentBytes)',
    expect.stringMatching(/^other\.xml:2: this is not in the namespace of a user profile/),
    expect.stringMatching(/^unknown.global.index: There is no usage "unknown"/),
    expect.stringMatching(/^priority\.xml:68: Priority value out of range/),
    '4 files refused; nothing was stored.',
    '',
  ]);
  expect(await xdms.get(good.path)).toHaveStatus(404);
});

it('stores nothing where only the command itself finds a fault', async () => {
  const { path, xml } = profile('mcptt-rel16');
  expect((await run([folderOf({ 'a.xml': xml, 'b.xml': xml })])).stderr).toMatch(/b\.xml: .*a\.xml is also/);
  expect(await xdms.get(path)).toHaveStatus(404);
});

it('warns of findings, and of files that it passes over', async () => {
  const xml = changed(profile('mcptt-rel16').xml, '<Priority>30</Priority>', '');
  const { status, stderr } = await run([folderOf({ 'a.xml': xml, 'b.txt': xml })]);
  expect(status).toBe(0);
  expect(stderr).toMatch(/b\.txt: skipped.*\n.*a\.xml:\d+: warning: .*parallel-list-length/);
});

it('does not call it done where there is nothing to import', async () => {
  expect(await run([folderOf({ '.keep': '' })])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no documents'),
  });
  expect(await run([scratchPath('absent')])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no such file'),
  });
});
