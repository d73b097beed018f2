import { expect, it } from 'vitest';
import { cli } from '../support/cli.js';
import { preselected, profile } from '../support/profiles.js';
import { serveAll } from '../support/server.js';

const xdms = serveAll();
const restore = (...args) => cli(['restore', '--url', xdms.url, ...args]);

it('brings a deleted profile back, and says when there is nothing to do', async () => {
  const { path, xml } = profile('mcptt-rel16');
  await xdms.put(path, xml);
  await xdms.delete(path);
  expect(await restore(path, '2')).toMatchObject({ status: 1, stderr: expect.stringContaining('2 is a deletion') });
  expect(await restore(path, '1')).toEqual({ status: 0, stdout: `Restored revision 1 of ${path}.\n`, stderr: '' });
  expect((await xdms.get(path)).text).toBe(xml);
  expect((await restore(path, '1')).stdout).toContain('is already as in revision 1');
});

it('says why a revision cannot be stored now', async () => {
  const one = profile('mcptt-rel16');
  const two = profile('mcptt-rel16', one.user, 2);
  await xdms.put(one.path, preselected(one.xml));
  await xdms.delete(one.path);
  await xdms.put(two.path, preselected(two.xml));
  expect(await restore(one.path, '1')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('now: Pre-selected User Profile'),
  });
});

it('exits with 2 for a revision that is no number', async () => {
  expect(await restore('a/global/b', 'last')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Give a number'),
  });
});
