import { expect, it } from 'vitest';
import { cli } from '../support/cli.js';
import { profile } from '../support/profiles.js';
import { serveAll } from '../support/server.js';

const xdms = serveAll();
const history = (...args) => cli(['history', '--url', xdms.url, ...args]);

it('lists the revisions newest first, as a table or as JSON', async () => {
  const { path, xml } = profile('mcptt-rel16', 'tel:+15550100');
  await xdms.put(path, xml);
  await xdms.delete(path);
  expect((await history(path)).stdout).toMatch(
    /^Revision +Time +Author +Action\n2 +\S+Z +open +delete\n1 .* create\n$/,
  );
  expect(JSON.parse((await history('--json', path)).stdout)).toMatchObject([{ revision: 2 }, { revision: 1 }]);
});

it('takes a whole URL, a leading slash and a space', async () => {
  const { collection, xml } = profile('mcptt-rel13-draft');
  await xdms.put(`${collection}day%20shift`, xml);
  for (const given of [`${xdms.xcapRoot}/${collection}day%20shift`, `/${collection}day shift`])
    expect((await history(given)).stdout).toContain('create');
});

it('exits with 1 for a document that never was', async () => {
  expect(await history(profile('mcptt-rel16').path)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('never been'),
  });
});
