// The console says "saved", "valid" or "none" only where it knows so.
import { describe, expect, it } from 'vitest';
import { parseAddress } from '../../src/xcap/uri.js';
import { serviceConfiguration } from '../support/configurations.js';
import { changed, profile } from '../support/profiles.js';
import { scratchPath } from '../support/scratch.js';
import { serve, serveAll } from '../support/server.js';
import { commit, open as openStore, update } from '../support/stores.js';
import { eventually, textOf, useBrowser } from './browser.js';
import { button, card, field, save, saveBar, stored, submitDialog, toggle, typeComment } from './operator.js';

const xdms = serveAll();
const open = useBrowser();
const allClear = (page) => page.getByText('Valid, with no findings.');
const AWAY = { status: 503, contentType: 'text/plain', body: 'The store is away.' };

/** Holds back the next request to a URL. `arrived` gives its route, to continue or to answer. */
async function hold(page, url) {
  let take;
  const arrived = new Promise((resolve) => (take = resolve));
  await page.route(url, take, { times: 1 });
  return { arrived };
}

async function servingUnchecked(path, xml, { summary, settings }) {
  const location = scratchPath('lenient.db');
  const store = await openStore(location);
  await commit(store, [update(parseAddress(path), xml, summary)]);
  await store.close();
  return serve({ store: location, ...settings });
}

const withGroups = (count) => (xml) =>
  changed(xml, '</MCPTTGroupInfo>', (end) => {
    const entry = (_, n) => `<entry index="${n + 10}"><uri-entry>sip:g${n}@example.org</uri-entry></entry>`;
    return Array.from({ length: count }, entry).join('') + end;
  });

it('counts and lists errors apart from findings', async () => {
  const { path, xml } = profile('mcptt-rel16');
  const stranger = changed(xml, 'sip:command@example.org', 'sip:nobody@example.org');
  const server = await servingUnchecked(path, changed(stranger, '>4660337<', '>51.5<'), {
    summary: { edition: 'rel19', index: 1 },
  });
  const page = await open(server, { document: path, tab: 'xml' });
  await Promise.all([page.waitForResponse(/v1\/validate/), typeComment(page, 'edited')]);
  await eventually(() => saveBar(page).locator('.badge').allInnerTexts()).toEqual(['1 error', '1 finding']);
  await textOf(card(page, 'Errors').getByRole('listitem')).toContain('51.5');
  await textOf(card(page, 'Findings').getByRole('listitem')).toContain('sip:nobody@example.org');
});

describe('valid', () => {
  it('is not said of a text that is being checked, or whose check has failed', async () => {
    const { path } = await stored(xdms, 'mcptt-rel16');
    const page = await open(xdms, { document: path, tab: 'xml' });
    await page.getByText('Live', { exact: true }).waitFor();
    await allClear(page).waitFor();
    let fail;
    const failing = new Promise((resolve) => (fail = resolve));
    await page.route(/v1\/validate/, (route) => failing.then(() => route.fulfill(AWAY)));
    await typeComment(page, 'two -- dashes');
    expect(await allClear(page).count()).toBe(0);
    fail();
    await textOf(page.getByRole('alert')).toContain('The store is away.');
    expect(await allClear(page).count()).toBe(0);
  });

  it('is not said of a profile that was stored with an error', async () => {
    const { path, xml } = profile('mcptt-rel16');
    const server = await servingUnchecked(path, changed(xml, '>4660337<', '>51.5<'), {
      summary: { edition: 'rel19', index: 1 },
    });
    const page = await open(server, { document: path, tab: 'xml' });
    await textOf(page.getByRole('alert')).toMatch(/This profile is not valid. Line \d+: .*51\.5/);
    expect(await allClear(page).count()).toBe(0);
  });

  it('is not said of a configuration that was stored with an error', async () => {
    const { path, xml } = serviceConfiguration('mcptt');
    const server = await servingUnchecked(path, changed(xml, />PT\w+</, '>soon<'), { settings: { strict: true } });
    const page = await open(server, { document: path, tab: 'xml' });
    await textOf(card(page, 'Errors')).toContain('soon');
    expect(await allClear(page).count()).toBe(0);
    await Promise.all([page.waitForResponse(/v1\/validate/), typeComment(page, 'edited')]);
    await textOf(saveBar(page)).toContain('1 error');
    expect(await allClear(page).count()).toBe(0);
  });
});

describe('an answer that is lost', () => {
  async function disabledInDraft() {
    const { path } = await stored(xdms, 'mcptt-rel16');
    const page = await open(xdms, { document: path });
    await toggle(page, 'Profile enabled').click();
    return { page, path };
  }

  it('does not make a stored draft "not saved"', async () => {
    const { page, path } = await disabledInDraft();
    await page.route(/v1\/batch/, (route) => route.fetch().then(() => route.abort()));
    await save(page);
    expect(await saveBar(page).getByRole('alert').count()).toBe(0);
    expect((await xdms.get(path)).text).toContain('<Status>false');
  });

  it('leaves a save open that cannot be found, and keeps the draft', async () => {
    const { page } = await disabledInDraft();
    await page.route(/v1\/batch/, (route) => route.abort(), { times: 1 });
    await button(page, 'Save').click();
    await textOf(saveBar(page).getByRole('alert')).toMatch(
      /^The server's answer was lost. The change may yet be stored/,
    );
    await save(page);
  });

  it.each([
    ['after the commit', true, 'The outcome is unknown.', /0 of 1 fetched/],
    ['that stored nothing', false, 'It is shutting down, and nothing was stored.', /nothing was stored\.\n/],
  ])('tells a failure of the server %s for what it is', async (_, arrives, message, outcome) => {
    const { user } = await stored(xdms, 'mcptt-rel16');
    const page = await open(xdms, { q: user });
    await page.route(/fleet\/change\?/, async (route) => {
      if (arrives) await route.fetch();
      await route.fulfill({ body: `${JSON.stringify({ refused: { status: 503, message, obstacles: [] } })}\n` });
    });
    await submitDialog(page, 'Disable');
    await textOf(page.getByRole('main')).toMatch(outcome);
  });
});

it('does not bring back an earlier text when a check is tried again', async () => {
  const { path } = await stored(xdms, 'mcptt-rel16');
  const page = await open(xdms, { document: path });
  await card(page, 'Groups').waitFor();
  await page.getByText('Live', { exact: true }).waitFor();
  await page.route(/v1\/validate/, (route) => route.fulfill(AWAY));
  await button(page, 'Remove Fire South').click();
  await button(page, 'Remove Fire South').waitFor({ state: 'detached' });
  await textOf(page.getByRole('alert').first()).toContain('The store is away.');
  const { arrived } = await hold(page, /v1\/validate/);
  await button(page, 'Try again').click();
  const retry = await arrived;
  await toggle(page, 'Profile enabled').click();
  await textOf(card(page, 'User')).toContain('Disabled');

  const asked = [];
  page.on('request', (request) => request.url().includes('v1/preview') && asked.push(request.postDataJSON().xml));
  await Promise.all([page.waitForEvent('requestfinished', (request) => request === retry.request()), retry.continue()]);
  await save(page);
  expect(asked.filter((xml) => xml.includes('<Status>true'))).toEqual([]);
});

it('does not say that nothing matches before it has searched', async () => {
  const { user } = await stored(xdms, 'mcptt-rel16');
  const page = await open(xdms, { q: 'nobody' });
  const none = page.getByText(/^No (document|profile) matches/);
  const searchAgain = async (input, url) => {
    await none.waitFor();
    const { arrived } = await hold(page, url);
    await input.fill(user);
    const search = await arrived;
    expect(await none.count()).toBe(0);
    await search.continue();
    await textOf(page.getByRole('main')).toContain('Alice');
  };
  await searchAgain(page.getByRole('searchbox'), /v1\/documents\?q=sip/);
  await page.goto(`${xdms.url}/console/#page=new-profile&tab=copy`);
  await field(page, 'Find a colleague').fill('nobody');
  await searchAgain(field(page, 'Find a colleague'), /fleet\/profiles\?q=sip/);
});

it('counts the findings and the groups that it does not list', async () => {
  const server = await serve();
  const { path } = await stored(server, 'mcptt-rel16', (xml) =>
    withGroups(1100)(xml).replace(/ index="\d{2,}"/g, ' index="1"'),
  );
  const { findingCount } = (await server.api('findings', { document: path })).json;
  expect(findingCount).toBeGreaterThan(101);
  const page = await open(server, { document: path, tab: 'history' });
  await textOf(page.locator('header.heading')).toContain(`${findingCount.toLocaleString('en')} findings`);

  const { total } = (await server.api('fleet/groups')).json;
  await page.goto(`${server.url}/console/#page=profiles`);
  await eventually(() => field(page, 'Group').locator('option').last().textContent()).toBe(
    `${total - 1000} more: find them under Groups`,
  );
});

it("says what a copy still has of the colleague's own", async () => {
  const { path } = await stored(xdms, 'mcptt-rel16');
  const page = await open(xdms, { document: path });
  await submitDialog(page, 'Copy', { 'User ID': 'sip:copy@example.org' });
  await textOf(saveBar(page)).toMatch(/The copy has the colleague's off-network ID .*; give it its own\./);
  await save(page, 'Create');
  expect(await saveBar(page).getByRole('alert').count()).toBe(0);
});

it.each([
  ['an error', { status: 502 }],
  ["a proxy's own page", { contentType: 'text/html', body: '<p>Maintenance</p>' }],
])('says so when its settings come as %s, and can try again', async (_, answer) => {
  const page = await open(xdms);
  await page.getByText('Live', { exact: true }).waitFor();
  await page.route(/sign-in\.json/, (route) => route.fulfill(answer), { times: 1 });
  await page.reload();
  await textOf(page.getByRole('alert')).toContain('cannot read its settings');
  await button(page, 'Try again').click();
  await page.getByText('Live', { exact: true }).waitFor();
});
