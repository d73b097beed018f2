import { expect, it } from 'vitest';
import { changed, completeProfile, EDITIONS, FIXTURES, profile } from '../support/profiles.js';
import { serve, serveAll } from '../support/server.js';
import { eventually, textOf, useBrowser } from './browser.js';
import { button, card, editor, link, stored, tabTo, title, toggle } from './operator.js';

const xdms = serveAll({ seed: FIXTURES });
const open = useBrowser();
const ALICE = 'org.3gpp.mcptt.user-profile/users/sip:alice@example.org/mcptt-user-profile-1.xml';

it('finds a user, changes a permission and saves it by keyboard alone', async () => {
  const { path } = await stored(xdms, 'mcptt-rel19', undefined, 'sip:keys@example.org');
  const page = await open(xdms);
  const results = page.getByRole('navigation', { name: 'Documents' }).getByRole('link');
  await page.getByRole('searchbox').waitFor();
  await page.keyboard.type('/KEYS@');
  await eventually(() => results.count()).toBe(1);
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await tabTo(page, link(page, 'Permissions'));
  await page.keyboard.press('Enter');
  await tabTo(page, toggle(page, 'Start an emergency group call'));
  await page.keyboard.press('Space');
  await page.keyboard.press('Control+s');
  await eventually(async () => (await xdms.get(path)).text).toContain('<allow-emergency-group-call>false<');
});

it('shows the status, the groups, the emergency targets and the areas', async () => {
  const page = await open(xdms, { document: ALICE });
  await textOf(card(page, 'User')).toMatch(/Enabled[^]*Northside Fire & Rescue/);
  await textOf(card(page, 'Groups')).toMatch(/Fire North[^]*Fire South[^]*Incident command[^]*Fireground/);
  await textOf(card(page, 'Emergency')).toMatch(/Emergency group call\s+To Incident command \S+\s+Allowed/);
  const shapes = card(page, 'Location areas').locator('polygon');
  const [triangle, circle] = await shapes.evaluateAll((all) =>
    all.map((shape) => ({ width: shape.getBBox().width, height: shape.getBBox().height })),
  );
  // The triangle spans 0.1° each way at 50° north, and the circle 5 km.
  expect(triangle.width / triangle.height).toBeCloseTo(Math.cos((50 * Math.PI) / 180), 1);
  expect(circle.width / triangle.height).toBeCloseTo(5000 / 11_132, 1);
});

it.each(EDITIONS)('shows all that the explanation of a complete %s profile says', async (edition) => {
  const { path, user } = profile(edition);
  const xml = completeProfile(edition).replaceAll('sip:alice@example.org', user);
  const document = path.replace(/\d(?=\.xml$)/, /user-profile-index="(\d+)"/.exec(xml)?.[1]);
  expect(await xdms.put(document, xml)).toHaveStatus(201);
  const { permissions, ...explanation } = (await xdms.api('explanation', { document })).json;
  // Names for programs, and what is drawn or put into other words.
  const unworded = new Set(['service', 'edition', 'id', 'kind', 'permission', 'network', 'on', 'shape']);
  const textsIn = (value) =>
    value instanceof Object
      ? Object.entries(value).flatMap(([key, inner]) => (unworded.has(key) ? [] : textsIn(inner)))
      : [value].filter((leaf) => typeof leaf === 'string' || typeof leaf === 'number').map(String);

  const page = await open(xdms, { document });
  const missing = async (texts) => {
    const shown = (await page.getByRole('main').textContent()).toLowerCase();
    return texts.filter((text) => !shown.includes(text.toLowerCase()));
  };
  await eventually(() => missing(textsIn(explanation))).toEqual([]);
  await link(page, 'Permissions').click();
  await eventually(() =>
    missing(Object.entries(permissions).flatMap(([name, { note }]) => [name, note ?? ''])),
  ).toEqual([]);
});

it('finds a group document by its name, and checks it', async () => {
  const page = await open(xdms, { q: 'Fire North', auid: 'org.openmobilealliance.groups' });
  await page.getByRole('link', { name: 'Group document Fire North' }).click();
  await page.getByText('Valid, with no findings.').waitFor();
});

it('shows preflight, with the step that would stall', async () => {
  const page = await open(xdms, { document: ALICE });
  await textOf(card(page, 'Preflight')).toContain('No step of the start-up fails.');
  const { path, user } = await stored(xdms, 'mcptt-rel16');
  const { steps } = (await xdms.api('preflight', { user })).json;
  const { cause } = steps.flatMap(({ remarks }) => remarks).find(({ level }) => level === 'fail');
  await page.goto(`${xdms.url}/console/#document=${path}`);
  await textOf(card(page, 'Preflight')).toContain(cause.slice(1));
  await link(page, 'All steps').click();
  await eventually(() => card(page, "Start-up of this user's radio").getByRole('listitem').count()).toBe(steps.length);
});

it('tells stated, default and unstated permissions apart', async () => {
  const page = await open(xdms, { document: ALICE, tab: 'permissions' });
  const row = (name) => page.getByRole('listitem').filter({ has: toggle(page, name) });
  await textOf(row('Make private calls')).toContain('Allowed · allow-private-call');
  await textOf(row('Combine groups or users for a time')).toContain('Denied · ');
  await textOf(row('Protect the media of private calls')).toContain('Allowed by default');
  await textOf(row('Ask a user to call back')).toContain('Not stated');
  expect(await toggle(page, 'Start an ad hoc group call').count()).toBe(0);
});

it('leads from a finding to its line', async () => {
  const stranger = (xml) => changed(xml, 'sip:command@example.org', 'sip:nobody@example.org');
  const page = await open(xdms, { document: (await stored(xdms, 'mcptt-rel16', stranger)).path });
  await textOf(card(page, 'Findings')).toContain('"sip:nobody@example.org", which is not among');
  await link(card(page, 'Findings'), 'Line 48').click();
  await textOf(page.locator('.cm-activeLine .cm-lintRange-warning')).toContain('entry-info="DedicatedGroup"');
});

it('shows markup in a display name as text', async () => {
  const name = '<img src=x onerror=alert(1)><b>Eve</b>';
  const named = (xml) => changed(xml, /Alice|Fire South|Incident command/g, `<![CDATA[${name}]]>`);
  const { path, user } = await stored(xdms, 'mcptt-rel16', named);
  const page = await open(xdms, { document: path, q: user });
  await textOf(title(page)).toBe(name);
  await textOf(page.getByRole('navigation', { name: 'Documents' }).getByRole('heading')).toBe(name);
  for (const part of ['Groups', 'Emergency', 'Location areas']) await textOf(card(page, part)).toContain(name);
  expect(await page.locator('img, b').count()).toBe(0);
});

it('follows the back button, and keeps its place through a reload', async () => {
  const user = 'tel:+15550100;a=b&c#d';
  const { xml } = profile('mcdata-rel19', user.replace('&', '&amp;'));
  await xdms.put(`org.3gpp.mcdata.user-profile/users/${encodeURIComponent(user)}/mcdata-user-profile-1.xml`, xml);
  const page = await open(xdms, { q: '+1555' });
  await page.getByRole('link', { name: 'MCData profile' }).click();
  await link(page, 'XML').click();
  await page.reload();
  await textOf(editor(page)).toContain('tel:+15550100');
  await page.goBack();
  await textOf(card(page, 'User')).toContain(user);
  await page.goBack();
  await textOf(title(page)).toBe('Documents');
  expect(await page.getByRole('searchbox').inputValue()).toBe('+1555');
});

it('says so when a link names no document', async () => {
  const page = await open(xdms, { document: profile('mcptt-rel16').path });
  await textOf(page.getByRole('alert')).toContain('There is no document');
});

it('pages through a long list', async () => {
  const many = await serve();
  const profiles = Array.from({ length: 60 }, () => profile('mcvideo-rel14'));
  await many.batch(profiles.map(({ path, xml }) => ({ document: path, xml })));
  const page = await open(many, { page: 'documents' });
  const count = () => page.getByRole('link', { name: 'MCVideo profile' }).count();
  await eventually(count).toBe(50);
  await button(page, 'Show more').click();
  await eventually(count).toBe(60);
});

it('fits a phone, with the search one step away', async () => {
  const page = await open(xdms, { q: 'alice', document: ALICE }, { viewport: { width: 360, height: 700 } });
  const overflow = () =>
    page.getByRole('main').evaluate((main) => main.scrollWidth - main.ownerDocument.body.clientWidth);
  const views = {
    Overview: card(page, 'Groups'),
    Permissions: card(page, 'Private calls'),
    XML: editor(page),
    History: page.getByLabel('Comparison'),
  };
  for (const [tab, content] of Object.entries(views)) {
    await link(page, tab).click();
    await content.waitFor();
    expect(await overflow(), tab).toBeLessThanOrEqual(0);
  }
  await link(page, '← Search').click();
  await textOf(title(page)).toBe('Documents');
});

it("follows the system's light or dark", async () => {
  const page = await open(xdms, {}, { colorScheme: 'light' });
  const brightness = () =>
    page.locator('body').evaluate((body) => Number(/\d+/.exec(globalThis.getComputedStyle(body).backgroundColor)[0]));
  await eventually(brightness).toBeGreaterThan(200);
  await page.emulateMedia({ colorScheme: 'dark' });
  await eventually(brightness).toBeLessThan(50);
});

it('blocks an inline script, and the tests notice', async () => {
  const page = await open(xdms);
  await page.locator('body').evaluate((body) => {
    body.append(Object.assign(body.ownerDocument.createElement('script'), { text: 'ran = true' }));
  });
  await eventually(() => page.faults.splice(0)).toEqual(['violation: script-src-elem']);
  expect(await page.evaluate(() => globalThis.ran)).toBeUndefined();
});
