import { expect, it } from 'vitest';
import { changed, preselected, profile } from '../../support/profiles.js';
import { serveAll } from '../../support/server.js';

const xdms = serveAll({ limits: { documentBytes: 20_000 } });
const validate = (xml, document) =>
  xdms.raw(
    'POST',
    `/api/v1/validate${document ? `?document=${document}` : ''}`,
    { 'content-type': 'application/xml' },
    xml,
  );
const lineOf = (xml, text) => xml.slice(0, xml.indexOf(text)).split('\n').length;

it('accepts a profile at the address that it gives itself, and stores nothing', async () => {
  const { path, xml } = profile('mcptt-rel16');
  expect((await validate(xml)).json).toEqual({
    valid: true,
    storable: true,
    problems: [],
    findings: [],
    findingCount: 0,
  });
  expect(await xdms.get(path)).toHaveStatus(404);
});

it('gives the line of a problem', async () => {
  const xml = changed(profile('mcptt-rel16').xml, '>12<', '>256<');
  expect((await validate(xml)).json).toMatchObject({
    valid: false,
    storable: false,
    problems: [
      {
        condition: 'constraint-failure',
        line: lineOf(xml, '>256<'),
        message: expect.stringMatching(/^Priority value out/),
      },
    ],
  });
});

it.each([
  ['<a><b></a>', 'not-well-formed'],
  ['', 'not-well-formed'],
  ['<a/>', 'schema-validation-error'],
  [Buffer.from('<a>é</a>', 'latin1'), 'not-utf-8'],
])('judges %s without an address', async (body, condition) => {
  expect((await validate(body)).json).toMatchObject({ valid: false, problems: [{ condition }] });
});

it("judges by the address given, and by the user's other profiles", async () => {
  const one = profile('mcptt-rel16', 'tel:+15550100');
  const two = profile('mcptt-rel16', one.user, 2);
  await xdms.put(one.path, preselected(one.xml));
  expect((await validate(preselected(one.xml), one.path)).json.valid).toBe(true);
  expect((await validate(preselected(two.xml))).json.problems[0].message).toMatch(/^Pre-selected User Profile/);
  expect((await validate(one.xml, profile('mcptt-rel16').path)).json.problems[0].message).toMatch(/^Wrong User/);
});

it('refuses a document past the limit', async () => {
  expect(await validate(' '.repeat(20_001))).toMatchObject({ status: 413, text: expect.stringMatching(/20000 bytes/) });
});

it("gives a stored document's findings, and makes no revision", async () => {
  const { path: document, xml } = profile('mcptt-rel16');
  expect(await xdms.api('findings', { document })).toHaveStatus(404);
  await xdms.put(document, changed(xml, '<Priority>30</Priority>', ''));
  expect((await xdms.api('findings', { document })).json).toMatchObject({
    valid: true,
    findingCount: 1,
    findings: [{ id: 'parallel-list-length', line: expect.any(Number) }],
  });
  expect((await xdms.api('history', { document })).json).toHaveLength(1);
});
