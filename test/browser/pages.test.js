// What has to hold on every page.
import axe from 'axe-core';
import { beforeAll, expect, it } from 'vitest';
import { escapeText } from '../../src/xml/escape.js';
import { changed, FIXTURES } from '../support/profiles.js';
import { serve, serveAll } from '../support/server.js';
import { ADMIN_TOKEN } from '../support/tokens.js';
import { eventually, textOf, useBrowser } from './browser.js';
import { button, card, field, link } from './operator.js';
import { person, storeAll } from './staff.js';

const xdms = serveAll({ seed: FIXTURES });
const open = useBrowser();
const MARKUP = '<img src=x><b>Eve</b>';
const NAME = `${MARKUP} عبد الرحمن 東京消防庁 ${'Wolfeschlegelsteinhausen'.repeat(5)}`;
const eve = person(`a.${'long'.repeat(25)}`, NAME, NAME);
const document = eve.path;

// Each with a text that it shows once it has loaded.
const PAGES = {
  home: [{}, MARKUP],
  profiles: [{ page: 'profiles' }, MARKUP],
  groups: [{ page: 'groups' }, MARKUP],
  group: [{ page: 'groups', group: 'sip:fire-north@example.org' }, eve.user],
  findings: [{ page: 'findings' }, 'profile'],
  finding: [{ page: 'findings', finding: 'unknown-emergency-group' }, eve.user],
  subscriptions: [{ page: 'subscriptions' }, 'Nobody has subscribed'],
  changes: [{ page: 'changes' }, MARKUP],
  changeset: [{ page: 'changes', changeset: 1 }, eve.user],
  pending: [{ page: 'changes', changeset: 1, state: 'pending' }, eve.user],
  search: [{ q: 'example.org' }, MARKUP],
  copy: [{ page: 'new-profile', tab: 'copy' }, MARKUP],
  profile: [{ document, q: 'Eve' }, 'start-up'],
  permissions: [{ document, tab: 'permissions' }, 'Make private calls'],
  preflight: [{ document, tab: 'preflight' }, 'The start-up fails'],
  xml: [{ document, tab: 'xml' }, 'Findings'],
  history: [{ document, tab: 'history' }, 'Revision 1'],
};
const FORMS = {
  'new profile': [{ page: 'new-profile' }, 'Emergency contact'],
  upload: [{ page: 'upload' }, 'Sample CSV'],
};

beforeAll(async () => {
  const xml = changed(eve.xml.replaceAll('sip:fire-south@', 'sip:eve@'), /Fire South/g, escapeText(NAME));
  await storeAll(xdms, [{ ...eve, xml: changed(xml, 'sip:command@', 'sip:nobody@') }], NAME);
});

async function visit(page, url, [route, text]) {
  await page.goto(`${url}/console/#${new URLSearchParams(route)}`);
  await textOf(page.getByRole('main')).toContain(text);
  await eventually(() => page.getByText('Loading…').count()).toBe(0);
}

/** Serious findings of axe, elements that users' text has made, and whatever is wider than its place. */
async function faultsOf(page) {
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source);
  return page.evaluate(async () => {
    const { violations } = await globalThis.axe.run({ preload: false, resultTypes: ['violations'] });
    const all = (selector) => [...globalThis.document.querySelectorAll(selector)];
    return [
      ...violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 150)}`),
      ...all('img, b').map(({ tagName }) => `markup: ${tagName}`),
      ...all('body, main, .top, .card, dialog, td')
        .filter(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth + 1)
        .map(({ tagName, className }) => `overflow: ${tagName}.${className}`),
    ];
  });
}

const LOOKS = [
  [1280, 'light'],
  [768, 'dark'],
];

it.each(LOOKS)('every page holds at %i pixels in the %s scheme', { timeout: 400_000 }, async (width, colorScheme) => {
  const page = await open(xdms, {}, { viewport: { width, height: 900 }, colorScheme });
  const check = async (name) => expect.soft(await faultsOf(page), name).toEqual([]);
  for (const [name, place] of Object.entries({ ...PAGES, ...FORMS })) {
    await visit(page, xdms.url, place);
    await check(name);
  }
  await field(page, 'Files').setInputFiles([
    { name: `${MARKUP.replace('/', '')}.xml`, mimeType: 'text/xml', buffer: Buffer.from('<b>') },
    { name: 'eve.xml', mimeType: 'text/xml', buffer: Buffer.from(eve.xml) },
  ]);
  await button(page, 'Preview').click();
  await card(page, 'Preview').waitFor();
  await check('preview of an upload');

  await visit(page, xdms.url, PAGES.profiles);
  await page.getByRole('checkbox', { name: 'Eve' }).check();
  await check('selection');
  await link(page, 'Change 1 profile').click();
  await field(page, 'Action').selectOption('Remove a group');
  await field(page, 'Group ID').fill('sip:eve@example.org');
  await button(page, 'Preview').click();
  await card(page, 'Preview').waitFor();
  await check('preview of a change');

  await visit(page, xdms.url, PAGES.profile);
  for (const opener of ['Edit names', 'Add group', 'Change', 'Add contact', 'Edit limits']) {
    await button(page, opener).last().click();
    await check(opener);
    await page.keyboard.press('Escape');
    expect(await page.locator(':focus').innerText()).toBe(opener);
  }

  await visit(page, xdms.url, PAGES.changes);
  await button(page, 'Undo').click();
  await check('undo');
});

it('the sign-in page holds, and the check notices a fault', async () => {
  const page = await open(await serve({ auth: { adminToken: ADMIN_TOKEN } }));
  await button(page, 'Sign in').waitFor();
  expect(await faultsOf(page)).toEqual([]);
  await page.getByRole('main').evaluate((main) => main.append(main.ownerDocument.createElement('img')));
  expect(await faultsOf(page)).toEqual(['image-alt: <img>', 'markup: IMG']);
});

it.each([1280, 768])("the search field's placeholder fits at %i pixels", async (width) => {
  const page = await open(xdms, {}, { viewport: { width, height: 900 } });
  const spare = await page.getByRole('searchbox').evaluate((input) => {
    const canvas = input.ownerDocument.createElement('canvas').getContext('2d');
    canvas.font = globalThis.getComputedStyle(input).font;
    const hint = input.nextElementSibling.getBoundingClientRect();
    return hint.left - input.getBoundingClientRect().left - 12 - canvas.measureText(input.placeholder).width;
  });
  expect(spare).toBeGreaterThan(0);
});

it('every page says that it is loading, says why it failed, and can try again', async () => {
  const page = await open(xdms, { page: 'upload' });
  await page.getByText('Live', { exact: true }).waitFor();
  let outage;
  await page.route(/api\/v1\/(?!changes\?)/, async (route) =>
    (await outage)
      ? route.fulfill({ status: 503, contentType: 'text/plain', body: 'The store is away.' })
      : route.continue(),
  );
  for (const [route, text] of Object.values(PAGES).filter(
    ([{ state, document, tab }]) => !state && (!document || tab === 'history'),
  )) {
    let fail;
    outage = new Promise((resolve) => (fail = () => resolve(true)));
    await page.goto(`${xdms.url}/console/#${new URLSearchParams(route)}`);
    await page.getByText('Loading…').waitFor();
    fail();
    await textOf(page.getByRole('alert')).toMatch(/The store is away\.\s+Try again/);
    // Some pages try again by themselves, and take the button away.
    const retry = await button(page, 'Try again').elementHandle();
    outage = undefined;
    await retry.evaluate((element) => element.click());
    await textOf(page.getByRole('main')).toContain(text);
  }
});

it('every page of an empty server says so', async () => {
  const empty = await serve();
  const page = await open(empty);
  const places = [
    [{}, 'No profiles yet'],
    [{ page: 'groups' }, 'No groups yet'],
    [{ page: 'profiles' }, 'No profiles yet'],
    [{ page: 'findings' }, 'No findings'],
    [{ page: 'changes' }, 'No changes yet'],
    [{ page: 'documents' }, 'No document is stored.'],
    [{ page: 'subscriptions' }, 'Nobody has subscribed'],
    [{ page: 'change' }, 'No profiles are selected'],
    [{ page: 'new-profile', tab: 'copy' }, 'There is no profile to copy yet.'],
    [{ page: 'constructor' }, 'The console has no page'],
  ];
  for (const place of places) await visit(page, empty.url, place);
});
