import { expect, it } from 'vitest';
import { changed } from '../support/profiles.js';
import { serveAll } from '../support/server.js';
import { eventually, textOf, useBrowser } from './browser.js';
import { button, card, editor, link, save, saveBar, stored, toggle, typeComment } from './operator.js';
import { proxyTo } from './proxy.js';

const xdms = serveAll();
const open = useBrowser();
const read = async (path) => (await xdms.get(path)).text;
const renamed = (xml) => changed(xml, 'Day shift', 'Night shift');
const live = (page) => page.getByText('Live', { exact: true }).waitFor();

it("shows a colleague's change in the list and in the editor", async () => {
  const { path, user, xml } = await stored(xdms, 'mcptt-rel16');
  const page = await open(xdms, { q: user, document: path, tab: 'xml' });
  await textOf(editor(page)).toContain('Day shift');
  await live(page);
  await xdms.put(path, renamed(xml));
  await textOf(editor(page)).toContain('Night shift');
  await textOf(page.getByRole('link', { name: 'MCPTT profile' })).toContain('Night shift');
  expect(await button(page, 'Save').count()).toBe(0);
});

it("keeps what is typed, and replaces a colleague's change only when told to", async () => {
  const { path, xml } = await stored(xdms, 'mcptt-rel16');
  const page = await open(xdms, { document: path, tab: 'xml' });
  await typeComment(page, 'mine');
  await xdms.put(path, renamed(xml));
  await textOf(saveBar(page)).toContain('changed while you were editing');
  await button(page, 'Save').click();
  await textOf(saveBar(page)).toMatch(/Not saved. Someone else has changed this document.*Your changes are kept/);
  await textOf(editor(page)).toContain('<!-- mine -->');
  expect(await read(path)).toBe(renamed(xml));

  await link(page, 'Compare').click();
  await textOf(card(page, 'Their changes').getByLabel('Comparison')).toContain('Night shift');
  await save(page, 'Replace theirs with mine');
  expect(await read(path)).toBe(`${xml}<!-- mine -->`);
});

it('refuses a save over a change that it has not heard of, and can keep both', async () => {
  const { path, xml } = await stored(xdms, 'mcptt-rel16');
  const proxy = await proxyTo(xdms);
  proxy.cutStream();
  const page = await open(proxy, { document: path });
  await toggle(page, 'Profile enabled').click();
  await xdms.put(path, renamed(xml));
  await button(page, 'Save').click();
  await textOf(saveBar(page)).toContain('Not saved.');
  await button(page, 'Keep both changes').click();
  await save(page);
  expect(await read(path)).toBe(changed(renamed(xml), '<Status>true', '<Status>false'));
});

it('keeps the text of a document that a colleague deletes', async () => {
  const { path, xml } = await stored(xdms, 'mcvideo-rel14');
  const page = await open(xdms, { document: path, tab: 'xml' });
  await typeComment(page, 'mine');
  await xdms.delete(path);
  await textOf(saveBar(page)).toContain('deleted while you were editing');
  await link(page, 'Compare').click();
  await save(page, 'Replace theirs with mine');
  expect(await read(path)).toBe(`${xml}<!-- mine -->`);
});

it('does not delete a version that arrived behind the question', async () => {
  const { path, xml } = await stored(xdms, 'mcptt-rel16');
  const page = await open(xdms, { document: path });
  await button(page, 'Delete').click();
  await xdms.put(path, renamed(xml));
  await textOf(page.getByRole('main')).toContain('Night shift');
  await button(page.getByRole('dialog'), 'Delete').click();
  await textOf(page.getByRole('dialog')).toContain('Someone else has changed this document');
  expect(await read(path)).toBe(renamed(xml));
});

it('resumes a lost stream, behind a proxy with a path in front', async () => {
  const { path, xml } = await stored(xdms, 'mcptt-rel16');
  const proxy = await proxyTo(xdms);
  const page = await open(proxy, { document: path });
  await live(page);
  await xdms.put(path, changed(xml, 'Alice', 'Alicia'));
  await textOf(page.getByRole('heading', { level: 1 })).toBe('Alicia');
  proxy.cutStream();
  await page.getByText('Not connected').waitFor();
  await xdms.put(path, renamed(xml));
  proxy.mendStream();
  await textOf(page.getByRole('main')).toContain('Night shift');
  await eventually(() => proxy.resumedAfter.at(-1)).toMatch(/^\d+/);
});
