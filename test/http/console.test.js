import { expect, it } from 'vitest';
import { serveAll } from '../support/server.js';
import { ADMIN_TOKEN } from '../support/tokens.js';

const xdms = serveAll({ root: '/', auth: { adminToken: ADMIN_TOKEN } });

it('serves the console without credentials, under a strict policy', async () => {
  expect((await xdms.raw('GET', '/console')).headers.location).toBe('console/');
  const { type, text, headers } = await xdms.raw('GET', '/console/');
  expect([type, headers['cache-control']]).toEqual(['text/html', 'no-cache']);
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'.*frame-ancestors 'none'/);
  expect(headers['content-security-policy']).not.toMatch(/unsafe|\*|data:/);
  const script = await xdms.raw('GET', `/console/${/src="\.\/([^"]+)"/.exec(text)[1]}`);
  expect([script.status, script.type]).toEqual([200, 'text/javascript']);
});

it.each(['missing.js', '../index.js', '..%2Findex.js'])('has no %s', async (name) => {
  expect(await xdms.raw('GET', `/console/${name}`)).toHaveStatus(404);
});
