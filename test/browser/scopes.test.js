import { expect, it } from 'vitest';
import { profile } from '../support/profiles.js';
import { SCOPES } from '../support/tokens.js';
import { eventually, textOf, useBrowser } from './browser.js';
import { button, card, field } from './operator.js';
import { guardedServer, person, storeAll } from './staff.js';

const open = useBrowser();
const DUTY = 'sip:duty@example.org';
const NOTICE = 'Your sign-in does not cover MCVideo and MCData, so any such profiles stay as they are.';
const voice = person('fay', 'Fay');
const video = profile('mcvideo-rel14', voice.user);

async function signedIn(route, claims = { scope: SCOPES.mcptt }) {
  const { admin, tokenOf, explained } = await guardedServer({ operators: [{ id: DUTY }] });
  await storeAll(admin, [voice, video]);
  const enabled = () => Promise.all([voice, video].map(async ({ path }) => (await explained(path)).enabled));
  return { page: await open(admin, route, { token: tokenOf(DUTY, claims) }), enabled };
}

it('names the services that a token does not cover, before a change and before its undo', async () => {
  const { page, enabled } = await signedIn({ page: 'profiles' });
  await textOf(page.getByRole('main')).toContain('1 profile');
  await button(page, 'Select all that match').click();
  await page.getByRole('link', { name: 'Change 1 profile' }).click();
  await field(page, 'Action').selectOption('Disable the profiles');
  await button(page, 'Preview').click();
  await textOf(card(page, 'Preview').getByRole('alert')).toBe(NOTICE);
  await button(page, 'Apply to 1 profile').click();
  await button(page, 'Undo').click();
  await textOf(page.getByRole('dialog').getByRole('alert')).toBe(NOTICE);
  expect(await enabled()).toEqual([false, true]);
});

it.each([
  ['some services', undefined, [NOTICE], [false, true]],
  ['all services', {}, [], [false, false]],
])('says what disabling a lost radio leaves enabled, with a token for %s', async (_, claims, notices, after) => {
  const { page, enabled } = await signedIn({ q: 'fay' }, claims);
  await button(page, 'Disable').click();
  const dialog = page.getByRole('dialog');
  await textOf(dialog).toContain('Every profile of');
  expect(await dialog.getByRole('alert').allInnerTexts()).toEqual(notices);
  await button(dialog, 'Disable').click();
  await card(page, 'Delivery').waitFor();
  expect(await enabled()).toEqual(after);
});

it('gives no count for a service that the token does not cover', async () => {
  const { page } = await signedIn({});
  const headings = card(page, 'Profiles by organisation').locator('thead th');
  await eventually(() => headings.allTextContents()).toEqual(['Organisation', 'MCPTT', 'All']);
});
