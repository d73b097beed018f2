import { zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { SAMPLE_SHEET } from '../../../src/fleet/provisioning/built-in.js';
import { csvLine } from '../../../src/fleet/sheets/write.js';
import { agencySettings, desk, EAST, profileOf, SOUTH, store } from '../../access/agencies.js';
import { partsOf, workbook } from '../../fleet/sheets/workbooks.js';
import { changed, newUser, profile } from '../../support/profiles.js';
import { serve, serveAll } from '../../support/server.js';

const xdms = serveAll(() => agencySettings({ limits: { batchDocuments: 300, batchBytes: 4 << 20 } }));
const admin = () => desk(xdms, 'admin');

/** `parts` are `[field, file name, content]`. */
async function upload(client, parts, query = {}, headers = {}) {
  const form = new FormData();
  for (const [field, name, content] of parts) form.append(field, new Blob([content]), name);
  const encoded = new Response(form);
  const path = `/api/v1/uploads?${new URLSearchParams(query)}`;
  const body = Buffer.from(await encoded.arrayBuffer());
  return client.raw('POST', path, { 'content-type': encoded.headers.get('content-type'), ...headers }, body);
}

const [HEADER, ROW] = SAMPLE_SHEET;
const row = (user, more = {}) => HEADER.map((name, at) => ({ User: user, ...more })[name] ?? ROW[at]);
const sheet = (...rows) => [['file', 'crew.csv', [HEADER, ...rows].map(csvLine).join('')]];
const pathOf = (user) => profile('mcptt-rel16', user).path;

it('takes the downloads of each service without a finding, and a workbook like its CSV file', async () => {
  const strict = await serve({ strict: true });
  const download = async (path) => (await strict.api(`templates/${path}`)).bytes;
  for (const service of ['mcptt', 'mcvideo', 'mcdata']) {
    const first = await upload(strict, [['file', 'a.xlsx', await download(`${service}/sample.xlsx`)]], { service });
    expect(first.json).toMatchObject({ stored: true, counts: { created: 3, withFindings: 0 } });
  }
  const template = ['template', 't.xml', await download('mcdata/template.xml')];
  const again = await upload(strict, [['file', 'a.csv', await download('mcdata/sample.csv')], template]);
  expect(again.json).toMatchObject({ stored: true, changeset: null, counts: { created: 0, unchanged: 3 } });
});

it('stores XML files of any encoding as one changeset', async () => {
  const [one, two] = [profile('mcptt-rel16'), profile('mcdata-rel17')];
  const named = changed(two.xml, '>Alice<', '>Zoé<');
  const files = [
    ['file', 'один.xml', iconv.encode(changed(one.xml, 'UTF-8', 'UTF-16'), 'utf16')],
    ['file', 'two', iconv.encode(changed(named, 'UTF-8', 'ISO-8859-1'), 'latin1')],
  ];
  const { json } = await upload(admin(), files, { message: 'New radios' });
  expect(json.documents).toEqual([
    { source: 'один.xml', document: one.path, effect: 'created', findings: [] },
    { source: 'two', document: two.path, effect: 'created', findings: [] },
  ]);
  expect((await admin().get(two.path)).text).toBe(named);
  const [newest] = (await admin().api('fleet/changesets')).json.items;
  expect(newest).toMatchObject({ id: json.changeset, message: 'New radios', documents: 2 });
});

it('names each bad file, and stores none', async () => {
  const good = profile('mcptt-rel16');
  const files = Object.entries({
    'good.xml': good.xml,
    'twin.xml': good.xml,
    'cut.xml': good.xml.slice(0, 900),
    'template.xml': profile('mcptt-rel16', '{{user}}').xml,
    'wrong.xml': changed(profile('mcptt-rel16').xml, '<Status>true', '<Status>maybe'),
  }).map((file) => ['file', ...file]);
  const response = await upload(admin(), files);
  expect(response).toHaveStatus(409);
  expect(response.json).toMatchObject({ stored: false, changeset: null, counts: { created: 1, refused: 4 } });
  expect(response.json.problems.map(({ source, message }) => `${source}: ${message}`)).toEqual(
    [
      /^twin\.xml.*good\.xml is also/,
      /^cut\.xml, line \d+/,
      /^template\.xml.*this is a template/,
      /^wrong\.xml, line 6: .*maybe/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(await admin().get(good.path)).toHaveStatus(404);
});

it('previews a sheet of several pages, with its bad rows and its findings first', async () => {
  const users = Array.from({ length: 250 }, newUser);
  const rows = [
    ...users.map((user) => row(user)),
    row(newUser(), { 'Emergency group': 'sip:stranger@example.org' }),
    row(''),
    row('tel:+1555'),
    row('tel:+1-555'),
    row('Total'),
  ];
  const response = await upload(admin(), sheet(...rows), { service: 'mcptt', dryRun: true });
  const { counts, documents, problems } = response.json;
  expect([response.status, counts]).toEqual([
    200,
    { created: 252, changed: 0, unchanged: 0, refused: 3, withFindings: 1 },
  ]);
  expect([documents.length, documents[0].source, documents[0].findings[0].id]).toEqual([
    200,
    'crew.csv, row 252',
    'unknown-emergency-group',
  ]);
  expect(problems).toEqual([
    { source: 'crew.csv, row 253', message: expect.stringContaining('"User" is empty') },
    { source: 'crew.csv, row 255', message: expect.stringContaining('one telephone number') },
    { source: 'crew.csv, row 256', message: expect.stringContaining('is no URI') },
  ]);
  expect(await admin().get(pathOf(users[0]))).toHaveStatus(404);
});

it('asks for the code page of a CSV file, and then reads it', async () => {
  const user = newUser();
  const [[field, name, text]] = sheet(row(user, { Name: 'Иванов' }));
  const send = (query) =>
    upload(admin(), [[field, name, iconv.encode(text, 'cp1251')]], { service: 'mcptt', ...query });
  expect((await send()).json.problems[0].message).toContain('name its code page with the option "encoding"');
  expect((await send({ encoding: 'russian' })).json.problems[0].message).toContain('"russian" is not known');
  await send({ encoding: 'windows-1251' });
  expect((await admin().get(pathOf(user))).text).toContain('>Иванов<');
});

it('holds an operator to their organisations', async () => {
  const [own, moved] = [newUser(), newUser()];
  const taken = await store(xdms, profileOf(EAST));
  const south = (user) => row(user, { Organisation: SOUTH });
  const query = { service: 'mcptt' };
  const refused = await upload(desk(xdms, 'south'), sheet(south(own), south(taken.user), row(moved)), query);
  expect([refused.status, ...refused.json.problems.map(({ source }) => source)]).toEqual([
    409,
    'crew.csv, row 3',
    'crew.csv, row 4',
  ]);
  expect((await admin().get(taken.path)).text).toBe(taken.xml);
  expect(await upload(desk(xdms, 'southAuditor'), sheet(south(own)), query)).toHaveStatus(403);
  expect((await upload(desk(xdms, 'south'), sheet(south(own)), query)).json.counts.created).toBe(1);
});

it.each([
  ['no file', [], 400, 'has no file'],
  ['a sheet without a template', sheet(ROW), 400, 'needs a template'],
  ['two sheets', [...sheet(ROW), ...sheet(ROW)], 400, 'do not go together'],
  ['a sheet and a profile', [...sheet(ROW), ['file', 'a.xml', profile('mcptt-rel16').xml]], 400, 'do not go together'],
  ['a broken template', [...sheet(ROW), ['template', 't.xml', '<a>\n{{#b}}</a>']], 409, 't.xml, line 2'],
  ['too many bytes', [['file', 'a.csv', Buffer.alloc(5 << 20)]], 413, 'at most 4194304 bytes'],
])('refuses %s', async (_, parts, status, cause) => {
  const response = await upload(admin(), parts);
  expect([response.status, response.text]).toEqual([status, expect.stringContaining(cause)]);
});

it("refuses a form that another site's page posts", async () => {
  const open = await serve();
  const response = await upload(open, sheet(ROW), { service: 'mcptt' }, { origin: 'http://localhost:1' });
  expect([response.status, response.text]).toEqual([403, expect.stringContaining("Another site's page")]);
  expect(await upload(open, sheet(ROW), { service: 'mcptt' }, { origin: open.url })).toHaveStatus(200);
});

it('lists the problems of the first 1000 rows, and counts all rows and notes', async () => {
  const large = await serve();
  const [[field, name, text]] = sheet(...Array.from({ length: 2500 }, () => row('')));
  const { json } = await upload(large, [[field, name, `Crew\nMay\n${text}`]], { service: 'mcptt' });
  expect(json).toMatchObject({ counts: { refused: 2500 }, noteCount: 2 });
  expect(json.problems.map(({ source }) => source)).toEqual(
    Array.from({ length: 1000 }, (_, n) => `crew.csv, row ${n + 4}`),
  );
});

it('lists the first 1000 notes, and counts all', async () => {
  const days = Array.from({ length: 1005 }, (_, n) => `Day ${n}`);
  const book = workbook({
    A: [
      ['User', ...days],
      [newUser(), ...days.map(() => '<c s="1"><v>46023</v></c>')],
    ],
  });
  const template = `${profile('mcptt-rel16', '{{User}}').xml}${days.map((day) => `{{#${day}}}{{/${day}}}`).join('')}`;
  const { json } = await upload(
    admin(),
    [
      ['file', 'a.xlsx', book],
      ['template', 't.xml', template],
    ],
    { dryRun: true },
  );
  expect([json.notes.length, json.noteCount]).toEqual([1000, 1005]);
});

it('gives each of several uploads at once its own result, also beside one that is refused', async () => {
  const send = (parts) => upload(admin(), parts, { service: 'mcptt' });
  const files = Array.from({ length: 120 }, (_, n) => ['file', `${n}.xml`, profile('mcptt-rel16').xml]);
  const [one, none, many] = await Promise.all([send(sheet(row(newUser()))), send([]), send(files)]);
  expect([one.json.counts.created, none.status, many.json.counts.created]).toEqual([1, 400, 120]);
  expect(many.json.documents.at(-1).source).toBe('119.xml');
});

it('refuses a row whose lists multiply past the size of a document', async () => {
  const template = profile('mcptt-rel16', '{{User}}').xml + '{{#Groups}}{{.}}'.repeat(4) + '{{/Groups}}'.repeat(4);
  const parts = [...sheet(row(newUser(), { Groups: 'group-of-a-crew|'.repeat(500) })), ['template', 't.xml', template]];
  expect((await upload(admin(), parts)).json.problems).toEqual([
    { source: 'crew.csv, row 2', message: expect.stringContaining("(limits.documentBytes); shorten this row's lists") },
  ]);
});

it('refuses a workbook whose texts do not fit in the memory, and takes the next upload', async () => {
  // One character beyond Latin-1 doubles the room that a text takes.
  const texts = Buffer.from(`<sst>${`<si><t>Ω${'x'.repeat(4000)}</t></si>`.repeat(16_000)}</sst>`);
  const file = zipSync({ ...partsOf({ A: [HEADER] }), 'xl/sharedStrings.xml': texts }, { level: 1 });
  const response = await upload(admin(), [['file', 'a.xlsx', file]], { service: 'mcptt' });
  expect([response.status, response.text]).toEqual([413, expect.stringMatching(/96 MB of memory.*Split it/)]);
  expect(await upload(admin(), sheet(row(newUser())), { service: 'mcptt' })).toHaveStatus(200);
});

it.each([
  ['multipart/form-data', '--b--', 'names no boundary'],
  ['multipart/form-data; boundary=b', 'text', 'does not hold its boundary'],
  [
    'multipart/form-data; boundary="b"',
    '--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\nx',
    'end is missing',
  ],
  [
    'multipart/form-data; boundary=b',
    '--b\r\nContent-Disposition: form-data; name="file"\r\n\r\nx\r\n--b--',
    'is not accepted',
  ],
])('refuses a broken form %#', async (type, body, cause) => {
  const response = await admin().raw('POST', '/api/v1/uploads', { 'content-type': type }, Buffer.from(body));
  expect([response.status, response.text]).toEqual([400, expect.stringContaining(cause)]);
});
