// What an operator finds on the page and does there, by the names that a screen reader gives.
import { expect } from 'vitest';
import { profile } from '../support/profiles.js';

export const button = (within, name) => within.getByRole('button', { name, exact: true });
export const link = (within, name) => within.getByRole('link', { name, exact: true });
export const toggle = (page, name) => page.getByRole('switch', { name, exact: true });
export const card = (page, name) => page.getByRole('region', { name, exact: true });
export const editor = (page) => page.getByRole('textbox', { name: 'XML' });
export const saveBar = (page) => page.locator('footer');

/** Presses a button, fills in its dialog, and confirms. */
export async function submitDialog(page, opener, fields = {}) {
  await button(page, opener).click();
  const dialog = page.getByRole('dialog');
  for (const [label, value] of Object.entries(fields)) await dialog.getByLabel(label).fill(value);
  await dialog.getByRole('button').last().click();
  return dialog;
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
