import { expect, it } from 'vitest';
import { changed, profile } from '../../support/profiles.js';
import { serveAll } from '../../support/server.js';

const xdms = serveAll();
const COUNT = 1200;
const lines = Array.from({ length: COUNT }, () => profile('mcptt-rel16')).map(({ path, xml }) => ({
  document: path,
  xml,
}));

it('names each of many refused lines with its own fault, and stores none', async () => {
  const value = (n) => (n % 100 === 0 ? 300 + n : 256);
  const bad = lines.map((line, n) => ({ ...line, xml: changed(line.xml, '>12<', `>${value(n)}<`) }));
  const { status, json, headers } = await xdms.batch(bad);
  expect([status, headers['content-type'], headers['cache-control']]).toEqual([
    409,
    'application/json; charset=utf-8',
    'no-store',
  ]);
  expect(
    json.failures.map(({ index, document, problems }) => [index, document, /is "(\d+)"/.exec(problems[0].message)[1]]),
  ).toEqual(lines.map(({ document }, n) => [n, document, String(value(n))]));
  expect(await xdms.get(lines[0].document)).toHaveStatus(404);
});

it('gives the outcomes of a batch that is larger than its memory in the order of its lines', async () => {
  await xdms.batch([lines[700]]);
  const again = { ...lines[3], xml: changed(lines[3].xml, 'Day', 'Night') };
  const { outcomes } = (await xdms.batch([...lines, again])).json;
  expect(outcomes.map(({ effect }) => effect)).toEqual([
    ...lines.map((_, n) => (n === 700 ? 'unchanged' : 'created')),
    'changed',
  ]);
  for (const n of [0, 3, 699, 700, 701, COUNT - 1]) {
    const { etag, text } = await xdms.get(lines[n].document);
    expect([etag, text]).toEqual([`"${outcomes[n].etag}"`, n === 3 ? again.xml : lines[n].xml]);
  }
  expect(outcomes[COUNT].etag).toBe(outcomes[3].etag);
  expect((await xdms.api('fleet/profiles', { group: 'sip:fire-north@example.org' })).json.total).toBe(COUNT);
});

it('lists every profile of a change in the last line of its answer', async () => {
  const { text } = await xdms.post('fleet/change', {
    selection: { all: true },
    edits: [{ kind: 'status', enabled: false }],
  });
  const { result } = JSON.parse(text.trimEnd().split('\n').at(-1));
  expect(text.at(-1)).toBe('\n');
  expect(result).toMatchObject({ changeset: 3, unchanged: 0, samples: [], overridden: [] });
  expect(result.changed.toSorted()).toEqual(lines.map(({ document }) => document).sort());
});
