import { expect, it } from 'vitest';
import { eventually, textOf, useBrowser } from './browser.js';
import { button, card, editor, field, link, rows, save, section, title, toggle } from './operator.js';
import { guardedServer, person, storeAll } from './staff.js';

const open = useBrowser();
const [AUDITOR, CHIEF] = ['sip:auditor@example.org', 'sip:chief@example.org'];
const [fay, pat] = [person('fay', 'Fay', 'Fire'), person('pat', 'Pat', 'Police')];

async function staffed() {
  const operators = [
    { id: AUDITOR, readOnly: true },
    { id: CHIEF, organisations: ['Fire'] },
  ];
  const server = await guardedServer({ operators });
  await storeAll(server.admin, [fay], 'Fire staff');
  await storeAll(server.admin, [pat], 'Police staff');
  return server;
}

it('gives a read-only operator no control that writes', async () => {
  const { admin, tokenOf } = await staffed();
  await admin.put(fay.path, person('fay', 'Faye').xml);
  const page = await open(admin, {}, { token: tokenOf(AUDITOR) });
  const controlsAt = async (route, content) => {
    await page.goto(`${admin.url}/console/#${new URLSearchParams(route)}`);
    await content.first().waitFor();
    return page.getByRole('main').locator('button, .button').allInnerTexts();
  };
  const document = fay.path;
  expect(await controlsAt({}, card(page, 'Recent changes'))).toEqual([]);
  expect(await controlsAt({ q: 'fay' }, page.getByRole('link', { name: 'MCPTT profile' }))).toEqual([]);
  expect(await controlsAt({ page: 'changes' }, link(page, 'Fire staff'))).toEqual([]);
  expect(await controlsAt({ page: 'changes', changeset: 1 }, card(page, 'Delivery'))).toEqual([]);
  expect(await controlsAt({ page: 'upload' }, page.getByText('You may read, but not change'))).toEqual([]);
  expect(await controlsAt({ document }, card(page, 'Contacts'))).toEqual([]);
  expect(await controlsAt({ document, tab: 'permissions' }, card(page, 'Private calls'))).toEqual([]);
  expect(await controlsAt({ document, tab: 'history', revision: 1 }, page.getByLabel('Comparison'))).toEqual([]);
  await link(page, 'XML').click();
  expect(await editor(page).getAttribute('aria-readonly')).toBe('true');

  await section(page, 'Profiles').click();
  await button(page, 'Select all that match').click();
  await eventually(() => page.getByRole('main').locator('button, .button').allInnerTexts()).toEqual([
    ...['Select all that match', 'Clear selection', 'Save as roster'],
    ...['Name', 'User ID', 'Organisation', 'Changed'],
  ]);
});

it("shows an organisation's operator only its users, and lets them change those", async () => {
  const { admin, tokenOf, explained } = await staffed();
  const page = await open(admin, {}, { token: tokenOf(CHIEF) });
  await textOf(page.getByRole('main')).toContain('Fire staff');
  expect(await page.getByRole('main').innerText()).not.toContain('Police');
  await section(page, 'Profiles').click();
  await eventually(() => field(page, 'Organisation').locator('option').allInnerTexts()).toEqual(['Any', 'Fire']);
  await eventually(() => rows(page).getByRole('link').allInnerTexts()).toEqual(['Fay']);
  await link(page, 'Fay').click();
  await textOf(card(page, 'Preflight')).toContain('start-up');
  await toggle(page, 'Profile enabled').click();
  await save(page);
  expect((await explained(fay.path)).enabled).toBe(false);

  await page.goto(`${admin.url}/console/#document=${pat.path}`);
  await page.getByRole('alert').waitFor();
  expect(await title(page).count()).toBe(0);
});
