import { expect, it } from 'vitest';
import { usePostgres } from '../support/postgres.js';
import { scratchPath } from '../support/scratch.js';
import { eventually, textOf, useBrowser } from './browser.js';
import { button, card, downloadBy, field, fill, link, rows, section, submitDialog, tabTo, title } from './operator.js';
import { proxyTo } from './proxy.js';
import { AS_ADMINISTRATOR, guardedServer, person, storeAll } from './staff.js';

const open = useBrowser();
const postgres = usePostgres();
const STORM = 'sip:storm@example.org';
const delivery = (page) =>
  eventually(() => page.getByRole('progressbar', { name: 'Delivery' }).getAttribute('aria-valuetext'));
const csv = (lines) => ({ name: 'staff.csv', mimeType: 'text/csv', buffer: Buffer.from(lines.join('\r\n')) });

async function changeAll(page, action, group) {
  await button(page, 'Select all that match').click();
  await page.getByRole('link', { name: /^Change \d/ }).click();
  await field(page, 'Action').selectOption(action);
  if (group) await field(page, 'Group ID').fill(group);
  await button(page, 'Preview').click();
}

it.each([
  ['SQLite', () => scratchPath('storm.db')],
  ['PostgreSQL', () => postgres.newStore()],
])('goes from an empty server on %s through upload, a change and its delivery, to undo', async (_, newStore) => {
  const { admin, explained, radioFetches } = await guardedServer({}, { store: await newStore() });
  const proxy = await proxyTo(admin);
  const page = await open(proxy, {}, AS_ADMINISTRATOR);
  await link(page, 'New profile').waitFor();
  await link(page, 'Upload').click();

  const sample = await downloadBy(page, button(page, 'Sample CSV'));
  const [header, example] = sample.buffer.toString().split(/\r?\n/);
  const row = (user) => example.replace(/sip:[^,]+/, user);
  const users = ['ada', 'ben', 'cem'].map((name) => `sip:${name}@example.org`);
  await field(page, 'Files').setInputFiles(csv([header, row(users[0]), row('no URI'), row(users[0])]));
  await button(page, 'Preview').click();
  await textOf(page.getByRole('table', { name: 'Problems' })).toMatch(/row 3[^]*row 4/);
  expect(await page.getByRole('button', { name: /^Store/ }).count()).toBe(0);

  await field(page, 'Files').setInputFiles(csv([header, ...users.map(row)]));
  await field(page, 'Reason').fill('First staff list');
  await button(page, 'Preview').click();
  await textOf(card(page, 'Preview')).toContain('3 new, 0 replaced, 0 already so.');
  expect((await admin.api('documents')).json.items).toEqual([]);
  await button(page, 'Store 3 documents').click();
  await textOf(title(page)).toBe('First staff list');
  const [ada, ben, cem] = (await admin.api('documents')).json.items.map(({ xui, document }) => ({
    user: xui,
    path: document,
  }));
  const before = (await admin.get(ada.path)).text;

  await section(page, 'Home').click();
  await page.getByRole('link', { name: 'Stored profiles 3' }).click();
  await button(page, 'Select all that match').click();
  await rows(page).filter({ hasText: cem.user }).getByRole('checkbox').uncheck();
  await link(page, 'Change 2 profiles').click();
  await fill(page, { 'Group ID': STORM, 'Group name': 'Storm', Reason: 'Storm tonight' });
  await page.reload();
  await button(page, 'Preview').click();
  await textOf(card(page, 'Preview')).toContain('2 profiles will change.');
  await textOf(card(page, 'Preview').locator('ins').filter({ hasText: STORM }).first()).toContain(STORM);
  expect((await admin.get(ada.path)).text).toBe(before);
  await button(page, 'Apply to 2 profiles').click();

  await textOf(title(page)).toBe('Storm tonight');
  const hasStorm = async ({ path }) => (await explained(path)).groups.some(({ uri }) => uri === STORM);
  expect(await Promise.all([ada, ben, cem].map(hasStorm))).toEqual([true, true, false]);
  await delivery(page).toBe('0 of 2 fetched');
  await radioFetches(ada);
  await delivery(page).toBe('1 of 2 fetched');
  await link(page, 'Pending 1').click();
  await eventually(() => rows(page).allInnerTexts()).toEqual([expect.stringContaining(ben.user)]);

  await section(page, 'Changes').click();
  await submitDialog(rows(page).filter({ hasText: 'Storm tonight' }), 'Undo');
  await textOf(title(page)).toMatch(/^Undo changeset 2/);
  expect((await admin.get(ada.path)).text).toBe(before);
  await page.goto(`${proxy.url}/console/#document=${ada.path}`);
  await textOf(card(page, 'Delivery')).toMatch(/Pending\s+Its owner last fetched it on .*, before the latest change/);
});

it('disables a lost radio with a search and two clicks', async () => {
  const { admin, explained } = await guardedServer();
  const [lost, other] = [person('lost', 'Lena Lost'), person('other', 'Otto')];
  await storeAll(admin, [lost, other]);
  const page = await open(admin, {}, AS_ADMINISTRATOR);
  await page.getByRole('searchbox').pressSequentially('lena');
  await eventually(() => page.getByRole('heading', { level: 2 }).allInnerTexts()).toEqual(['Lena Lost']);
  await submitDialog(page, 'Disable');
  await delivery(page).toBe('0 of 1 fetched');
  expect([(await explained(lost.path)).enabled, (await explained(other.path)).enabled]).toEqual([false, true]);
});

it('makes a change and undoes it by keyboard alone', async () => {
  const { admin } = await guardedServer();
  const [ada, ben] = [person('ada', 'Ada'), person('ben', 'Ben')];
  await storeAll(admin, [ada, ben]);
  const page = await open(admin, { page: 'profiles' }, AS_ADMINISTRATOR);
  const press = async (target, key = 'Enter') => {
    await tabTo(page, target);
    await page.keyboard.press(key);
  };
  await press(page.getByRole('checkbox', { name: 'Select Ben' }), 'Space');
  await press(link(page, 'Change 1 profile'));
  await tabTo(page, field(page, 'Group ID'));
  await page.keyboard.type(`${STORM}\n`);
  await press(button(page, 'Apply to 1 profile'));
  await delivery(page).toBe('0 of 1 fetched');
  expect((await admin.get(ben.path)).text).toContain(STORM);
  await press(button(page, 'Undo'));
  await press(button(page.getByRole('dialog'), 'Undo'));
  await eventually(async () => (await admin.get(ben.path)).text).toBe(ben.xml);
});

it('takes an emergency target away only after a second preview, and drops a preview that is out of date', async () => {
  const { admin, explained } = await guardedServer();
  const ada = person('ada', 'Ada');
  await storeAll(admin, [ada]);
  const page = await open(admin, { page: 'profiles' }, AS_ADMINISTRATOR);
  await changeAll(page, 'Remove a group', 'sip:fire-south@example.org');
  await button(page, 'Apply to 1 profile').waitFor();
  await field(page, 'Group ID').fill('sip:command@example.org');
  await card(page, 'Preview').waitFor({ state: 'detached' });
  await button(page, 'Preview').click();
  await textOf(card(page, 'Refused')).toContain(ada.user);
  await button(page, 'Preview it anyway').click();
  await textOf(card(page, 'Preview')).toMatch(/loses its target in 1 profile[^]*New finding in 1 profile/);
  await button(page, 'Apply to 1 profile').click();
  await delivery(page).toBe('0 of 1 fetched');
  expect((await explained(ada.path)).groups.map(({ name }) => name)).toEqual([
    'Fire North',
    'Fire South',
    'Fireground',
  ]);
});

it('names what has changed since, and undoes the rest only when told to', async () => {
  const { admin } = await guardedServer();
  const [ada, ben] = [person('ada', 'Ada'), person('ben', 'Ben')];
  await storeAll(admin, [ada, ben]);
  await admin.put(ben.path, person('ben', 'Benjamin').xml);
  const page = await open(admin, { page: 'changes', changeset: 1 }, AS_ADMINISTRATOR);
  const dialog = await submitDialog(page, 'Undo');
  await textOf(dialog.getByRole('list')).toContain(ben.user);
  expect(await admin.get(ada.path)).toHaveStatus(200);
  await dialog.getByRole('checkbox').check();
  await button(dialog, 'Undo').click();
  await textOf(title(page)).toMatch(/^Undo changeset 1/);
  expect([(await admin.get(ada.path)).status, (await admin.get(ben.path)).status]).toEqual([404, 200]);
});

it.each([
  ['finds the changeset of an answer that was cut off', true, (page) => delivery(page).toBe('0 of 1 fetched')],
  [
    'claims nothing of a change that it cannot find',
    false,
    (page) => textOf(page.getByRole('alert')).toContain('may yet be stored'),
  ],
])('%s', async (_, arrives, outcome) => {
  const { admin, explained } = await guardedServer();
  const ada = person('ada', 'Ada');
  await storeAll(admin, [ada]);
  const page = await open(admin, { page: 'profiles' }, AS_ADMINISTRATOR);
  await changeAll(page, 'Disable the profiles');
  await card(page, 'Preview').waitFor();
  await page.route(/fleet\/change\?/, async (route) => {
    if (arrives) await route.fetch();
    await route.fulfill({ body: '{"progress":{"step":"storing","done":0,"total":1}}\n{"resu' });
  });
  await button(page, 'Apply to 1 profile').click();
  await outcome(page);
  expect((await explained(ada.path)).enabled).toBe(!arrives);
});
