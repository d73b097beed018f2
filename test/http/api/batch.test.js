import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { changed, preselected, profile } from '../../support/profiles.js';
import { serve, serveAll } from '../../support/server.js';

const xdms = serveAll({ limits: { batchDocuments: 100, batchBytes: 1_500_000 } });
const lineOf = ({ path, xml }) => ({ document: path, xml });
const fresh = (count) => Array.from({ length: count }, () => lineOf(profile('mcptt-rel16')));
const effects = ({ json }) => json.outcomes.map(({ effect }) => effect);
const post = (body, headers) =>
  xdms.raw('POST', '/api/v1/batch', { 'content-type': 'application/x-ndjson', ...headers }, body);

it('creates, changes, leaves and deletes, as its dry run foretold', async () => {
  const [added, edited, same, gone] = fresh(4);
  await xdms.batch([edited, same, gone]);
  const lines = [added, { ...edited, xml: changed(edited.xml, 'Day', 'Night') }, same, { ...gone, xml: null }];
  const expected = ['created', 'changed', 'unchanged', 'deleted'];
  expect(effects(await xdms.batch(lines, { dryRun: true }))).toEqual(expected);
  expect(await xdms.get(added.document)).toHaveStatus(404);
  expect(effects(await xdms.batch(lines, { action: 'night roster' }))).toEqual(expected);
  expect((await xdms.get(edited.document)).text).toBe(lines[1].xml);
  expect(await xdms.get(gone.document)).toHaveStatus(404);
  expect((await xdms.api('history', { document: added.document })).json).toMatchObject([{ action: 'night roster' }]);
});

it('reports every refused line, and stores none of the others', async () => {
  const lines = fresh(100);
  lines[1].xml = changed(lines[1].xml, '>12<', '>256<');
  lines[50].ifMatch = 'stale';
  lines[99].xml = null;
  const { status, json } = await xdms.batch(lines);
  expect(status).toBe(409);
  expect(json.failures).toMatchObject([
    { index: 1, status: 409, document: lines[1].document, problems: [{ condition: 'constraint-failure' }] },
    { index: 50, status: 412 },
    { index: 99, status: 404 },
  ]);
  expect(await xdms.get(lines[0].document)).toHaveStatus(404);
});

it('is judged by the state that it leaves', async () => {
  const one = profile('mcptt-rel16');
  const two = profile('mcptt-rel16', one.user, 2);
  const marked = ({ path, xml }) => ({ document: path, xml: preselected(xml) });
  await xdms.batch([marked(one)]);
  expect(await xdms.batch([marked(two)])).toHaveStatus(409);
  expect(effects(await xdms.batch([marked(two), lineOf(one)]))).toEqual(['created', 'changed']);
});

it('creates only, if asked to', async () => {
  const lines = [{ ...fresh(1)[0], ifNoneMatch: '*' }];
  expect(await xdms.batch(lines)).toHaveStatus(200);
  expect((await xdms.batch(lines)).json.failures).toMatchObject([{ status: 412 }]);
});

it('takes gzip, a byte-order mark, CRLF and empty lines', async () => {
  const text = `\uFEFF${fresh(20)
    .map((line) => `${JSON.stringify(line)}\r\n\r\n`)
    .join('')}`;
  expect(effects(await post(gzipSync(text), { 'content-encoding': 'gzip' }))).toEqual(Array(20).fill('created'));
});

it.each([
  ['{"document":', /Line 3 is not JSON/],
  ['{"document":"a/global/b"}', /Line 3 is not accepted\. xml/],
  ['{"document":"a/global/","xml":""}', /Line 3: .* not the address of a whole document/],
  ['{"document":"a/global/b","xml":"\\ud800"}', /Line 3: .*surrogate/],
])('names the line of %s, and stores nothing', async (bad, cause) => {
  const [good] = fresh(1);
  expect(await post(`${JSON.stringify(good)}\n\n${bad}`)).toMatchObject({
    status: 400,
    text: expect.stringMatching(cause),
  });
  expect(await xdms.get(good.document)).toHaveStatus(404);
});

it('stores nothing of an upload that is cut short', async () => {
  const lines = fresh(20);
  const whole = gzipSync(lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
  expect(await post(whole.subarray(0, -8), { 'content-encoding': 'gzip' })).toHaveStatus(400);
  expect(await xdms.get(lines[0].document)).toHaveStatus(404);
});

it('names the limit that a batch passes', async () => {
  expect((await xdms.batch(fresh(101))).text).toMatch(/limits\.batchDocuments/);
  expect((await post(gzipSync(' '.repeat(1_500_001)), { 'content-encoding': 'gzip' })).text).toMatch(
    /limits\.batchBytes/,
  );
  expect(await xdms.post('batch', [])).toHaveStatus(415);
});

it('refuses a line that no document could fill, and takes the longest that one can', async () => {
  const [first, second] = fresh(2);
  const documentBytes = 40_000;
  const small = await serve({ limits: { documentBytes } });
  const send = (line) =>
    small.raw(
      'POST',
      '/api/v1/batch',
      { 'content-type': 'application/x-ndjson' },
      `${JSON.stringify(first)}
${line}`,
    );

  const refused = await send('x'.repeat(400_000));
  expect(refused).toHaveStatus(413);
  expect(refused.text).toContain('Line 2: A document has at most 40000 bytes (limits.documentBytes).');
  expect(await small.get(first.document)).toHaveStatus(404);

  const full = second.xml + ' '.repeat(documentBytes - Buffer.byteLength(second.xml));
  const escaped = full.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  expect(await send(`{"document":"${second.document}","xml":"${escaped}"}`)).toHaveStatus(200);
  expect((await small.get(second.document)).text).toBe(full);
});

it('refuses a line of very many JSON values before it parses them, but not a text that looks so', async () => {
  const { status, text } = await post(`{"document":[${'{},'.repeat(30_000)}{}]}`);
  expect([status, text]).toEqual([400, 'Line 1 is not accepted. It has more than 20000 JSON values.\n']);
  const [line] = fresh(1);
  const xml = changed(line.xml, '</Status>', `$&<!--\\"${'{},'.repeat(30_000)}-->`);
  expect(effects(await xdms.batch([{ ...line, xml }]))).toEqual(['created']);
});
