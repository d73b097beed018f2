import { expect, it } from 'vitest';
import { exportManagementObject } from '../../../src/index.js';
import { profile } from '../../support/profiles.js';
import { serveAll } from '../../support/server.js';

const xdms = serveAll();

it('gives a stored profile as TNDS or as a map, with what is left out', async () => {
  const { path: document, xml } = profile('mcptt-rel16');
  const { etag } = await xdms.put(document, xml);
  const { tnds, nodes, notes } = exportManagementObject(xml);
  const answer = await xdms.api('management-object', { document });
  expect([answer.etag, answer.json]).toEqual([etag, { tnds, notes }]);
  expect(answer.json.notes.map(({ path }) => path)).toContain('OnNetwork/MaxAffiliationsN2');
  expect((await xdms.api('management-object', { document, format: 'json' })).json).toEqual({ nodes, notes });
});

it('has none for another service, and no other format', async () => {
  const { path: document, xml } = profile('mcvideo-rel14');
  await xdms.put(document, xml);
  const answer = await xdms.api('management-object', { document });
  expect([answer.status, answer.text]).toEqual([404, expect.stringContaining('Only an MCPTT user profile')]);
  expect((await xdms.api('management-object', { document, format: 'yaml' })).status).toBe(400);
});
