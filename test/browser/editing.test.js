import { expect, it } from 'vitest';
import { parseAddress } from '../../src/xcap/uri.js';
import { changed, FIXTURES, preselected, profile } from '../support/profiles.js';
import { scratchPath } from '../support/scratch.js';
import { serve, serveAll } from '../support/server.js';
import { commit, open as openStore, update } from '../support/stores.js';
import { eventually, textOf, useBrowser } from './browser.js';
import {
  button,
  card,
  editor,
  link,
  save,
  saveBar,
  section,
  stored,
  submitDialog,
  toggle,
  typeComment,
} from './operator.js';

const xdms = serveAll({ seed: FIXTURES });
const open = useBrowser();
const read = async (path) => (await xdms.get(path)).text;
const explained = async (document) => (await xdms.api('explanation', { document })).json;

it('saves switches and groups as one revision', async () => {
  const { path } = await stored(xdms, 'mcptt-rel16');
  const page = await open(xdms, { document: path });
  await toggle(page, 'Profile enabled').click();
  await submitDialog(page, 'Add group', { 'Group ID': 'sip:rescue@example.org', Name: 'Rescue' });
  await toggle(page, 'Joins at sign-in: Rescue').click();
  await button(page, 'Remove Fire North').click();
  await link(page, 'Permissions').click();
  await toggle(page, 'Ask a user to call back').click();
  await button(page, 'Clear: Make private calls').click();
  await link(page, 'Review').click();
  await eventually(() => card(page, 'Your changes').getByRole('listitem').allInnerTexts()).toEqual([
    'Disable the profile',
    'Add the on-network group sip:rescue@example.org',
    'Join sip:rescue@example.org at sign-in',
    'Remove the on-network group sip:fire-north@example.org',
    'Allow: Ask a user to call back',
    'Clear: Make private calls',
  ]);
  await save(page);

  const { enabled, groups, permissions } = await explained(path);
  expect(enabled).toBe(false);
  expect(groups.map(({ name, priority, implicit }) => [name, priority, implicit])).toEqual([
    ['Fire South', 20, false],
    ['Incident command', 30, false],
    ['Rescue', 30, true],
    ['Fireground', 10, false],
  ]);
  expect(permissions['allow-request-private-call-call-back']).toEqual({ value: true, source: 'rule' });
  expect(permissions['allow-private-call']).toEqual({ value: false, source: 'default' });
  expect((await xdms.api('history', { document: path })).json).toHaveLength(2);
});

it('keeps the dialog filled when a group is refused', async () => {
  const page = await open(xdms, { document: (await stored(xdms, 'mcvideo-rel14')).path });
  const dialog = await submitDialog(page, 'Add group', { 'Group ID': 'sip:command@example.org' });
  await textOf(dialog.getByRole('alert')).toContain('is already among the on-network groups');
  expect(await dialog.getByLabel('Group ID').inputValue()).toBe('sip:command@example.org');
});

it('keeps a BOM, CRLF and a stray LF through switches and typing', async () => {
  const windows = (xml) => `\uFEFF${xml.replaceAll('\n', '\r\n').replace('</Status>\r\n', '</Status>\n')}`;
  const { path, xml } = await stored(xdms, 'mcdata-rel17', windows);
  const page = await open(xdms, { document: path });
  await toggle(page, 'Profile enabled').click();
  await textOf(card(page, 'User')).toContain('Disabled');
  await link(page, 'XML').click();
  await typeComment(page, 'Straße');
  await page.keyboard.press('Enter');
  await save(page);
  expect(await read(path)).toBe(`${changed(xml, '<Status>true', '<Status>false')}<!-- Straße -->\r\n`);
});

it('marks an error at its line, and keeps the text when the save is refused', async () => {
  const { path, xml } = await stored(xdms, 'mcptt-rel16');
  const page = await open(xdms, { document: path, tab: 'xml', line: 6 });
  await textOf(page.locator('.cm-activeLine')).toContain('<Status>');
  await page.keyboard.press('Shift+Home');
  await page.keyboard.type('<Status>maybe</Status>');
  await textOf(card(page, 'Errors')).toMatch(/Line 6\s.*maybe/);
  await textOf(page.locator('.cm-lintRange-error')).toBe('<Status>maybe</Status>');
  await button(page, 'Save').click();
  await textOf(saveBar(page)).toMatch(/Not saved.*maybe.*Correct that, and save again. Your changes are kept/);
  await textOf(editor(page)).toContain('<Status>maybe</Status>');
  expect(await read(path)).toBe(xml);

  await link(page, 'Overview').click();
  await page.getByText('This view needs a valid profile').waitFor();
  await submitDialog(page, 'Discard');
  await textOf(card(page, 'User')).toContain('Enabled');
});

it('keeps a draft while another document is open', async () => {
  const { path, user } = await stored(xdms, 'mcptt-rel19');
  await stored(xdms, 'mcdata-rel19', undefined, user);
  const page = await open(xdms, { q: user, document: path, tab: 'xml' });
  await typeComment(page, 'half done');
  await page.getByRole('link', { name: 'MCData profile' }).click();
  await card(page, 'Not saved yet').getByRole('link').click();
  await link(page, 'Review').click();
  await textOf(card(page, 'Your changes').getByLabel('Comparison')).toContain('half done');
});

it('keeps a draft through a reload, and forgets it once it is saved', async () => {
  const { path, xml } = await stored(xdms, 'mcptt-rel16');
  const page = await open(xdms, { document: path });
  await toggle(page, 'Profile enabled').click();
  await textOf(saveBar(page)).toContain('Unsaved changes');
  await page.reload();
  await textOf(card(page, 'User')).toContain('Disabled');
  expect(await read(path)).toBe(xml);
  await save(page);
  expect(await read(path)).toBe(changed(xml, '<Status>true', '<Status>false'));
  expect(await page.evaluate(() => sessionStorage.length)).toBe(0);
});

it('edits names, aliases, targets, contacts and limits without XML', async () => {
  const { path, user } = await stored(xdms, 'mcptt-rel16');
  const page = await open(xdms, { document: path });
  const edit = async (...step) => (await submitDialog(...step)).waitFor({ state: 'hidden' });
  const route = (label) => card(page, 'Emergency').getByRole('listitem').filter({ hasText: label });
  await edit(page, 'Edit names', { Name: 'Zoë <Ops>', Organisation: 'R&D', Aliases: 'Engine 7\nLadder 2' });
  await edit(route('Emergency group call'), 'Change', { 'Group ID': 'sip:fire-south@example.org' });
  await edit(route('Emergency private call'), 'Change', { 'User ID': 'sip:duty@example.org', Name: 'Duty officer' });
  await edit(page, 'Add contact', { "Contact's ID": 'sip:medic@example.org', Name: 'Medic' });
  await button(page, 'Remove Bob').click();
  const refused = await submitDialog(page, 'Edit limits', { 'Affiliations at once (N2)': 'many' });
  await textOf(refused.getByRole('alert')).toContain('many');
  await button(refused, 'Cancel').click();
  await edit(page, 'Edit limits', { 'Affiliations at once (N2)': '12' });
  await save(page);

  const explanation = await explained(path);
  expect(explanation).toMatchObject({
    user: { name: 'Zoë <Ops>' },
    organisation: 'R&D',
    aliases: ['Engine 7', 'Ladder 2'],
  });
  const target = (label) => explanation.emergency.find((one) => one.label === label).targets[0];
  expect(target('Emergency group call')).toMatchObject({ uri: 'sip:fire-south@example.org', name: 'Fire South' });
  expect(target('Emergency private call')).toMatchObject({ uri: 'sip:duty@example.org', name: 'Duty officer' });
  expect(explanation.lists[0].entries.flatMap(({ name }) => name ?? [])).toEqual(['Dispatch', 'Medic']);
  expect(explanation.limits.find(({ id }) => id === 'affiliations').value).toBe('12');
  const [{ message }] = (await xdms.api('fleet/changesets')).json.items;
  expect(message).toContain(`Edit ${user} (MCPTT profile): Set the user name to Zoë <Ops>;`);
});

it('warns when an emergency target loses its group, and adds a first group', async () => {
  const { path } = await stored(xdms, 'mcptt-rel16');
  const page = await open(xdms, { document: path });
  await button(page, 'Remove Incident command').click();
  await textOf(saveBar(page).getByRole('alert').first()).toContain('sip:command@example.org');
  for (const name of ['Fire North', 'Fire South', 'Fireground']) await button(page, `Remove ${name}`).click();
  await page.getByText('The user has no groups.').waitFor();
  await submitDialog(page, 'Add group', { 'Group ID': 'sip:first@example.org' });
  await save(page);
  expect((await explained(path)).groups.map(({ uri }) => uri)).toEqual(['sip:first@example.org']);
});

it('shows the error of a profile that an earlier release stored, and can still disable it', async () => {
  const { path, xml: sound } = profile('mcptt-rel16');
  const xml = changed(sound, '>4660337<', '>51.5<');
  const location = scratchPath('lenient.db');
  const store = await openStore(location);
  await commit(store, [update(parseAddress(path), xml, { edition: 'rel19', index: 1 })]);
  await store.close();
  const server = await serve({ store: location });
  const page = await open(server, { document: path });
  await textOf(page.getByRole('alert')).toMatch(/This profile is not valid. Line \d+: .*51\.5/);
  await toggle(page, 'Profile enabled').click();
  await save(page);
  expect((await server.get(path)).text).toBe(changed(xml, '<Status>true', '<Status>false'));
});

it('opens what is not a profile in the XML editor', async () => {
  const path = 'org.3gpp.mcptt.service-config/global/service-config.xml';
  const before = await read(path);
  const page = await open(xdms, { document: path });
  await typeComment(page, 'checked');
  await save(page);
  expect(await read(path)).toBe(`${before}<!-- checked -->`);
});

it('creates a profile from another, but not over one that exists', async () => {
  const { path, user } = await stored(xdms, 'mcvideo-rel19');
  const page = await open(xdms, { document: path });
  const dialog = await submitDialog(page, 'Copy', { 'User ID': user, 'Display name': 'Dana' });
  await textOf(dialog.getByRole('alert')).toContain('already has mcvideo-user-profile-1.xml');
  await dialog.getByLabel('User ID').fill('sip:dana@example.org');
  await button(dialog, 'Continue').click();
  await textOf(page.getByRole('heading', { level: 1 })).toBe('Dana');
  const copy = path.replace(user, 'sip:dana@example.org');
  expect(await xdms.get(copy)).toHaveStatus(404);
  await save(page, 'Create');
  const party = { uri: 'sip:dana@example.org', name: 'Dana' };
  expect(await explained(copy)).toEqual({ ...(await explained(path)), xui: party.uri, user: party });
});

it('moves the pre-selection', async () => {
  const first = await stored(xdms, 'mcptt-rel16', preselected);
  const second = await stored(xdms, 'mcptt-rel16', undefined, first.user, 2);
  const page = await open(xdms, { document: second.path });
  await submitDialog(page, 'Pre-select');
  await textOf(saveBar(page)).toContain('Pre-selected.');
  expect([(await explained(first.path)).preselected, (await explained(second.path)).preselected]).toEqual([
    false,
    true,
  ]);
});

it('compares two revisions, and restores one', async () => {
  const { path, xml } = await stored(xdms, 'mcptt-rel16');
  for (const name of ['Late shift', 'Night shift']) await xdms.put(path, changed(xml, 'Day shift', name));
  const page = await open(xdms, { document: path, tab: 'history' });
  const [removed, added] = [page.locator('.cm-deletedChunk'), page.locator('.cm-changedLine')];
  await textOf(removed).toContain('Late shift');
  await textOf(added).toContain('Night shift');
  await page.getByLabel('Compared with').selectOption('1');
  await textOf(removed).toContain('Day shift');
  await page.getByRole('link', { name: 'Revision 1' }).click();
  await submitDialog(page, 'Restore');
  await textOf(saveBar(page)).toContain('Restored revision 1.');
  expect(await read(path)).toBe(xml);
});

it('deletes a profile, finds it among the deleted, and restores it', async () => {
  const { path, user, xml } = await stored(xdms, 'mcptt-rel13-draft');
  const page = await open(xdms, { q: user, document: path });
  await submitDialog(page, 'Delete');
  await page.getByText('No document matches').waitFor();
  expect(await xdms.get(path)).toHaveStatus(404);
  await section(page, 'Documents').click();
  await page.getByLabel('Deleted documents').click();
  await page.getByRole('link', { name: 'Deleted' }).click();
  await submitDialog(page, 'Restore');
  await eventually(() => read(path)).toBe(xml);
});
