import { expect, it } from 'vitest';
import { changed, profile } from '../../../support/profiles.js';
import { serve, serveAll } from '../../../support/server.js';

const xdms = serveAll();
const { path: document, xml } = profile('mcptt-rel16');
const preview = (edit, given = {}) => xdms.post('preview', { document, xml, edit, ...given });

it('edits and explains a text, and stores nothing', async () => {
  const { json } = await preview({ kind: 'status', enabled: false }, { xml: `\uFEFF${xml}` });
  expect(json.xml).toBe(`\uFEFF${changed(xml, '<Status>true', '<Status>false')}`);
  expect(json.explanation).toMatchObject({ edition: 'rel16', enabled: false });
  expect(await xdms.get(document)).toHaveStatus(404);
});

it('tells where a copy belongs', async () => {
  const { json } = await preview({ kind: 'copy', user: 'tel:+1555', displayName: '', profileName: '', index: 7 });
  expect(json.document).toBe('org.3gpp.mcptt.user-profile/users/tel:+1555/mcptt-user-profile-7.xml');
});

it('refuses an invalid text with its line', async () => {
  const response = await preview(undefined, { xml: changed(xml, '<Status>true', '<Status>maybe') });
  expect(response).toHaveStatus(409);
  expect(response.json.failures[0].problems).toMatchObject([{ condition: 'schema-validation-error', line: 6 }]);
});

it('refuses an edit that a strict server would not store', async () => {
  const edit = { kind: 'remove-group', network: 'on', uri: 'sip:command@example.org' };
  const response = await (await serve({ strict: true })).post('preview', { document, xml, edit });
  expect(response.json.failures[0].message).toContain('unknown-emergency-group');
});

it.each([
  [{ uri: 'rescue' }, 'give a URI'],
  [{ uri: 'sip:a@example.org', name: 'a\u0001' }, 'XML cannot hold'],
])('refuses the group %j', async (group, cause) => {
  const response = await preview({ kind: 'add-group', network: 'on', ...group });
  expect([response.status, response.text]).toEqual([400, expect.stringContaining(cause)]);
});

it('refuses what is not a profile', async () => {
  const response = await preview(undefined, { document: 'org.3gpp.mcptt.service-config/global/service-config.xml' });
  expect([response.status, response.text]).toEqual([404, expect.stringContaining('not user profiles')]);
});
