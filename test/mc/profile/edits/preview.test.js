import pino from 'pino';
import { describe, expect, it } from 'vitest';
import { hashOf } from '../../../../src/store/etag.js';
import { openStore } from '../../../../src/store/open.js';
import { parseAddress } from '../../../../src/xcap/uri.js';
import { changed, profile } from '../../../support/profiles.js';
import { scratchPath } from '../../../support/scratch.js';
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

it('warns of an emergency target that an edit loses, and of what a copy keeps of the colleague', async () => {
  const removed = await preview({ kind: 'remove-group', uri: 'sip:command@example.org' });
  expect(removed.json.warnings).toEqual([
    expect.stringMatching(/^The emergency group call would go to "sip:command@example.org"/),
    expect.stringMatching(/^The emergency alert would go to/),
  ]);
  const copy = await preview({ kind: 'copy', user: 'tel:+1555', displayName: 'B', profileName: '', index: 1 });
  expect(copy.json.warnings).toEqual([expect.stringContaining('"Engine 7"'), expect.stringContaining('0A1B2C3D4E01')]);
});

it('warns if a new private recipient keeps the ProSe IDs of the former', async () => {
  const edit = { kind: 'target', route: 'emergency-private-call', uri: 'sip:chief@example.org' };
  expect((await preview(edit)).json.warnings).toEqual([expect.stringContaining('0A1B2C3D4E5F of "sip:dispatch@')]);
  const proSe = { discoveryGroup: '00A1B2', userInfo: 'AABBCCDDEEFF' };
  expect((await preview({ ...edit, proSe })).json.warnings).toEqual([]);
});

it('refuses a limit that the edition does not take', async () => {
  const response = await preview({ kind: 'limit', id: 'call-priority', value: '256' });
  expect([response.status, response.text]).toEqual([409, expect.stringContaining('give 0 to 255')]);
});

it('edits a stored profile that is no longer valid, unless the edit adds an error', async () => {
  const store = scratchPath('xdms.db');
  const broken = changed(xml, '<Priority>12<', '<Priority>999<');
  const first = await serve({ store });
  await first.put(document, xml);
  await first.close();
  const opened = await openStore(store, { revisions: 9, changes: 9, changesets: 9 }, pino({ enabled: false }));
  const [{ address, summary }] = await opened.list(parseAddress(document));
  const content = { body: Buffer.from(broken), hash: hashOf(Buffer.from(broken)), summary };
  await opened.write([address], async () => [{ address, author: 'test', action: 'put', content }]);
  await opened.close();

  const later = await serve({ store });
  const edited = (edit) => later.post('preview', { document, xml: broken, edit });
  expect((await edited({ kind: 'status', enabled: false })).json.xml).toBe(
    changed(broken, '<Status>true', '<Status>false'),
  );
  expect((await edited({ kind: 'limit', id: 'call-priority', value: '12' })).json.xml).toBe(xml);
  expect(await edited({ kind: 'limit', id: 'group-calls', value: 'many' })).toHaveStatus(409);
});

describe('a new profile', () => {
  const create = {
    service: 'mcptt',
    user: 'sip:new@EXAMPLE.org',
    name: 'New',
    organisation: 'Police',
    groups: [{ uri: 'sip:a@example.org' }],
    emergencyGroup: 'sip:a@example.org',
    emergencyContact: { uri: 'sip:dispatch@example.org' },
  };

  it('is stored by a strict server at the address that the answer gives', async () => {
    const strict = await serve({ strict: true });
    const { json } = await strict.post('preview', { create });
    expect(json.document).toBe('org.3gpp.mcptt.user-profile/users/sip:new@example.org/mcptt-user-profile-1.xml');
    expect(await strict.put(json.document, json.xml, { 'if-none-match': '*' })).toHaveStatus(201);
  });

  it.each([
    [{ emergencyGroup: 'sip:b@example.org' }, 409, 'is not among the groups'],
    [{ groups: [...create.groups, { uri: 'sip:a@Example.org' }] }, 409, 'is given twice'],
    [{ groups: [] }, 400, 'create: groups: give at least one group'],
    [{ name: ' ' }, 400, 'create: name: fill this in'],
    [{ user: 'new' }, 400, 'create: user: give a URI'],
  ])('is refused with %j', async (given, status, cause) => {
    const response = await xdms.post('preview', { create: { ...create, ...given } });
    expect([response.status, response.text]).toEqual([status, expect.stringContaining(cause)]);
  });
});
