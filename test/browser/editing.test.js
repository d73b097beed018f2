import { expect, it } from 'vitest';
import { changed, FIXTURES, preselected } from '../support/profiles.js';
import { serveAll } from '../support/server.js';
import { eventually, textOf, useBrowser } from './browser.js';
import { button, card, editor, link, save, saveBar, stored, submitDialog, toggle, typeComment } from './operator.js';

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
  await link(page, 'mc-xdms').click();
  await page.getByLabel('Deleted documents').click();
  await page.getByRole('link', { name: 'Deleted' }).click();
  await submitDialog(page, 'Restore');
  await eventually(() => read(path)).toBe(xml);
});
