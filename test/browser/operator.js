// What an operator finds on the page and does there, by the names that a screen reader gives.
import { readFile } from 'node:fs/promises';
import { expect } from 'vitest';
import { profile } from '../support/profiles.js';

export const button = (within, name) => within.getByRole('button', { name, exact: true });
export const link = (within, name) => within.getByRole('link', { name, exact: true });
export const toggle = (page, name) => page.getByRole('switch', { name, exact: true });
export const card = (page, name) => page.getByRole('region', { name, exact: true });
export const editor = (page) => page.getByRole('textbox', { name: 'XML' });
export const title = (page) => page.getByRole('heading', { level: 1 });
export const field = (within, label) => within.getByLabel(label, { exact: true });
export const section = (page, name) => link(page.getByRole('navigation', { name: 'Console' }), name);
export const rows = (within) => within.locator('tbody tr');
export const saveBar = (page) => page.locator('footer');

/** Presses a button, fills in its dialog, and confirms. */
export async function submitDialog(within, opener, fields = {}) {
  await button(within, opener).click();
  const dialog = within.getByRole('dialog');
  await fill(dialog, fields);
  await dialog.getByRole('button').last().click();
  return dialog;
}

export async function fill(within, fields) {
  for (const [label, value] of Object.entries(fields)) await field(within, label).fill(value);
}

export async function tabTo(page, target) {
  await target.waitFor();
  for (let presses = 0; presses < 40; presses++) {
    await page.keyboard.press('Tab');
    if (await target.evaluate((element) => element.matches(':focus-visible'))) return;
  }
  throw new Error(`Tab does not reach ${target}`);
}

/** The name and the bytes of the file that a click saves. */
export async function downloadBy(page, control) {
  const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
  return { name: download.suggestedFilename(), buffer: await readFile(await download.path()) };
}

export async function save(page, name = 'Save') {
  await button(page, name).click();
  await page.getByText('Saved.', { exact: true }).waitFor();
}

/** Adds a comment as the document's last line. */
export async function typeComment(page, text) {
  await editor(page).press('Control+End');
  await page.keyboard.insertText(`<!-- ${text} -->`);
  await page.getByText('Unsaved changes', { exact: true }).waitFor();
}

/** A new user's profile on the server, as `change` leaves it. */
export async function stored(xdms, edition, change = (xml) => xml, ...whose) {
  const sample = profile(edition, ...whose);
  const xml = change(sample.xml);
  expect(await xdms.put(sample.path, xml)).toHaveStatus(201);
  return { ...sample, xml };
}
