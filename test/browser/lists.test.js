import { beforeAll, expect, it } from 'vitest';
import { scene } from '../sip/scene.js';
import { changed, FIXTURES } from '../support/profiles.js';
import { serveAll } from '../support/server.js';
import { eventually, textOf, useBrowser } from './browser.js';
import { button, card, downloadBy, field, link, rows, section, title } from './operator.js';
import { AS_ADMINISTRATOR, person, storeAll } from './staff.js';

const xdms = serveAll({ seed: FIXTURES });
const open = useBrowser();
const names = (page) => eventually(() => rows(page).getByRole('link').allInnerTexts());
const selection = (page) => textOf(page.getByRole('group', { name: 'Selection' }).getByRole('status'));
const officers = Array.from({ length: 60 }, (_, n) => `Officer ${String(n).padStart(2, '0')}`);

beforeAll(async () => {
  const medic = (id, name, from, to) => {
    const sample = person(id, name, 'Ambulance');
    return { ...sample, xml: changed(sample.xml, from, to) };
  };
  await storeAll(xdms, [
    ...officers.map((name, n) => person(`p${199 - n}`, name, 'Police')),
    medic('m1', 'Mia', '<Status>true', '<Status>false'),
    medic('m2', 'Max', 'sip:command@example.org', 'sip:nobody@example.org'),
  ]);
});

it('leads from the figures of the home page to their lists', async () => {
  const page = await open(xdms);
  await link(page, '2 MCPTT profiles: Ambulance').click();
  await names(page).toEqual(['Mia', 'Max']);
  await page.goBack();
  await page.getByRole('link', { name: 'Disabled 1' }).click();
  await names(page).toEqual(['Mia']);
  await page.goBack();
  await link(card(page, 'Recent changes'), 'Staff').click();
  await textOf(page.getByRole('main')).toContain('62 documents');
});

it('filters, sorts and pages, and keeps all that through a reload', async () => {
  const page = await open(xdms, { page: 'profiles' });
  await field(page, 'Organisation').selectOption('Police');
  await names(page).toEqual(officers.toReversed().slice(0, 50));
  await button(page, 'Name').click();
  await button(page, 'Next').click();
  await page.reload();
  await names(page).toEqual(officers.slice(50));
  await field(page, 'Filter profiles').pressSequentially('officer 07');
  await names(page).toEqual(['Officer 07']);
  await field(page, 'Status').selectOption('Disabled');
  await page.getByText('No profile matches').waitFor();
});

it('keeps ticked rows through another filter, but not "all that match"', async () => {
  const page = await open(xdms, { page: 'profiles', organisation: 'Ambulance' });
  await page.getByRole('checkbox', { name: 'Select Mia' }).check();
  await field(page, 'Organisation').selectOption('Police');
  await selection(page).toBe('1 selected · 60 profiles');
  await field(page, 'Select this page').check();
  await selection(page).toBe('51 selected · 60 profiles');
  await button(page, 'Select all that match').click();
  await selection(page).toBe('60 selected · 60 profiles');
  await field(page, 'Organisation').selectOption('Ambulance');
  await selection(page).toBe('2 profiles');
});

it('saves a selection as a roster, also the rows beyond the page', async () => {
  const page = await open(xdms, { page: 'profiles', organisation: 'Police' });
  await button(page, 'Select all that match').click();
  await page.getByRole('checkbox', { name: 'Select Officer 59' }).uncheck();
  await button(page, 'Save as roster').click();
  await field(page, 'CSV').check();
  const { name, buffer } = await downloadBy(page, button(page, 'Save'));
  expect(name).toBe('roster.csv');
  expect(
    buffer
      .toString()
      .match(/Officer \d+/g)
      .sort(),
  ).toEqual(officers.slice(0, 59));
});

it('shows where a group document disagrees, and whose emergency target a group is', async () => {
  const page = await open(xdms, { page: 'groups' });
  await textOf(rows(page).filter({ hasText: 'Fire North' })).toMatch(/Disagrees on \d+ users/);
  await link(page, 'sip:nobody@example.org').waitFor();
  await field(page, 'Only where the group document disagrees').check();
  await names(page).not.toContain('sip:nobody@example.org');
  await link(page, 'Fire North').click();
  await textOf(card(page, 'Missing from the group document')).toMatch(/62 users[^]*sip:m1@example.org/);
  await textOf(card(page, 'Members')).toMatch(/Alice[^]*and \d+ more profiles/);
  await section(page, 'Groups').click();
  await page.getByRole('link', { name: '1 profiles whose emergency target is' }).click();
  await names(page).toEqual(['Max']);
});

it('lists the findings with their cures, and leads to their profiles', async () => {
  const [{ id }] = (await xdms.api('findings', { document: person('m2', 'Max').path })).json.findings;
  const finding = (await xdms.api('fleet/findings')).json.items.find((item) => item.id === id);
  const page = await open(xdms, { page: 'findings' });
  const item = page.getByRole('listitem').filter({ hasText: finding.title });
  await textOf(item).toContain(finding.cure);
  await item.getByRole('link').click();
  await link(page, 'Max').click();
  await textOf(title(page)).toBe('Max');
});

it('leads from the finding of a configuration to that document', async () => {
  const document = 'org.3gpp.mcvideo.service-config/global/service-config.xml';
  await xdms.put(document, changed((await xdms.get(document)).text, /<\/[\w-]+>\s*$/, '<stray/>$&'));
  const page = await open(xdms, { page: 'findings' });
  await link(page, '1 document').click();
  await link(page, 'service-config.xml').click();
  await textOf(card(page, 'Findings')).toContain('stray');
});

it('counts a SIP subscription, lists it, and shows its answer to a NOTIFY as delivery', async () => {
  const { admin, radio, asOwner, user, path } = await scene();
  await radio.follow(asOwner(path));
  const page = await open(admin, {}, AS_ADMINISTRATOR);
  await page.getByRole('link', { name: 'Live subscriptions 1' }).click();
  await textOf(rows(page)).toContain(path);
  await link(page, user).click();
  await page.getByRole('link', { name: 'MCPTT profile' }).click();
  await textOf(card(page, 'Delivery')).toContain('Its owner was notified');
});
