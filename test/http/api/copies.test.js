import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { get } from 'node:http';
import { dirname } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { bearer } from '../../support/client.js';
import { profile } from '../../support/profiles.js';
import { scratchFile, scratchPath } from '../../support/scratch.js';
import { serve, TEST_USAGE } from '../../support/server.js';
import { createIssuer, SCOPES } from '../../support/tokens.js';

const usages = [TEST_USAGE];
const note = (name, text) => ({
  document: `test/global/${name}`,
  xml: `\uFEFF<note xmlns="urn:test">${text}</note>\r\n`,
});
const exported = async (xdms) =>
  (await xdms.api('export')).text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));

it('exports every document that exists, across pages, as a batch takes them', async () => {
  const xdms = await serve({ usages });
  const lines = Array.from({ length: 250 }, (_, index) => note(1000 + index, `é\u2028${index}`));
  await xdms.batch(lines);
  await xdms.delete(lines.pop().document);
  expect(await exported(xdms)).toEqual(lines);
});

it('ends an export with a count on request, which a batch checks', async () => {
  const [xdms, other] = [await serve({ usages }), await serve({ usages })];
  expect((await xdms.api('export', { end: true })).text).toBe('{"end":true,"documents":0}\n');
  await xdms.batch([note('a', 1), note('b', 2)]);
  const [a, b, end] = (await xdms.api('export', { end: true })).text.trim().split('\n').map(JSON.parse);
  expect(end).toEqual({ end: true, documents: 2 });
  for (const [lines, query, cause] of [
    [[a, b], { end: true }, '2 documents and no end line'],
    [[b, end], undefined, '1 documents and an end line that counts 2'],
    [[a, b, end, note('c', 3)], undefined, 'Line 4 follows the end line'],
  ])
    expect(await other.batch(lines, query)).toMatchObject({ status: 400, text: expect.stringContaining(cause) });
  expect(await exported(other)).toEqual([]);
  expect(await other.batch([a, b, end], { end: true })).toHaveStatus(200);
  expect(await exported(other)).toEqual([a, b]);
});

it('sends the newline after a document only with what follows, so that a break shows to any client', async () => {
  const xdms = await serve({ usages });
  await xdms.batch([note('a', 1), note('b', 2)]);
  const [response] = await once(get(`${xdms.url}/api/v1/export`, { agent: false }), 'response');
  const endings = [];
  await once(
    response.on('data', (chunk) => endings.push(String(chunk).at(-1))),
    'end',
  );
  expect(endings).toEqual(['}', '}', '\n']);
});

it.each(['file', ':memory:'])('backs up a %s store at one moment while writes go on', async (kind) => {
  const xdms = await serve({ usages, store: kind === 'file' ? scratchPath('xdms.db') : kind });
  await xdms.batch(Array.from({ length: 100 }, (_, index) => note(`filler${index}`, 'x'.repeat(30_000))));
  const writePair = (round) => xdms.batch([note('a', round), note('z', round)]);
  await writePair(1);
  let backup;
  const copying = xdms.api('backup').then((response) => (backup = response));
  for (let round = 2; !backup && round < 40; round++) await writePair(round);
  await copying;

  const copy = await serve({ usages, store: scratchFile('copy.db', backup.bytes) });
  const lines = await exported(copy);
  const revisions = (await copy.api('history', { document: 'test/global/a' })).json.length;
  expect(lines).toHaveLength(102);
  expect([lines[0], lines.at(-1)]).toEqual([note('a', revisions), note('z', revisions)]);
});

it('keeps no copy on its disk for a client that has stopped reading', async () => {
  const xdms = await serve({ usages });
  await xdms.batch(Array.from({ length: 20 }, (_, index) => note(index, 'x'.repeat(1e6))));
  const temporary = dirname(scratchPath('unused'));
  vi.stubEnv('TMPDIR', temporary);
  onTestFinished(() => vi.unstubAllEnvs());
  const [response] = await once(get(`${xdms.url}/api/v1/backup`, { agent: false }), 'response');
  const left = readdirSync(temporary);
  response.destroy();
  expect([response.statusCode, left]).toEqual([200, []]);
});

it.each(['export', 'backup'])('gives no %s to an administrator of one service', async (route) => {
  const issuer = createIssuer();
  const { user } = profile('mcptt-rel16');
  const xdms = await serve({ auth: { issuers: [issuer.settings()], administrators: [user] } });
  expect(await xdms.with(bearer(issuer.tokenOf(user))).api(route)).toHaveStatus(200);
  expect(await xdms.with(bearer(issuer.tokenOf(user, { scope: SCOPES.mcptt }))).api(route)).toHaveStatus(403);
});
