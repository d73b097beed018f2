import { expect, it } from 'vitest';
import { node } from '../support/client.js';
import { readConflict } from '../support/conflict.js';
import { changed, newUser, preselected, profile } from '../support/profiles.js';
import { serveAll, TEST_USAGE } from '../support/server.js';

const xdms = serveAll({ usages: [TEST_USAGE] });
const list = (content) => `<list xmlns="urn:test">${content}</list>`;
const newPath = () => `test/users/${newUser()}/index`;

it.each([
  ['Fire & Rescue', 'line 2: an "&" begins no reference; in text, write it as &amp;'],
  ['R&D', 'line 2: an "&" begins no reference; in text, write it as &amp;'],
  ['1 < 2', 'line 2: a "<" begins no tag; in text, write it as &lt;'],
])('tells how to write %j', async (text, phrase) => {
  expect(readConflict(await xdms.put(newPath(), list(`\n${text}`)))).toEqual({ condition: 'not-well-formed', phrase });
});

it('finds a declared encoding behind any white space', async () => {
  const xml = `<?xml version="1.0"${' '.repeat(2000)}encoding="ISO-8859-1"?>${list('é')}`;
  expect(readConflict(await xdms.put(newPath(), xml)).condition).toBe('not-utf-8');
});

it.each(['ff', 'efbf0a', 'c30a'])('names the line of the damaged bytes %s', async (hex) => {
  const body = Buffer.concat([Buffer.from('<a>é\uFFFD\n\n'), Buffer.from(hex, 'hex'), Buffer.from('\n</a>')]);
  expect(readConflict(await xdms.put(newPath(), body)).phrase).toMatch(/^line 3: a byte here is not UTF-8/);
});

it('keeps a report short that repeats a long element name', async () => {
  const path = newPath();
  await xdms.put(path, list(''));
  const { condition, phrase } = readConflict(await xdms.put(node(path, 'list/a'), `<${'n'.repeat(100_000)}/>`));
  expect([condition, phrase.length < 600]).toEqual(['cannot-insert', true]);
});

it('keeps a report short that repeats a long profile name', async () => {
  const first = profile('mcptt-rel16');
  const second = profile('mcptt-rel16', first.user, 2);
  await xdms.put(first.path, preselected(changed(first.xml, '</ProfileName>', `${'n'.repeat(100_000)}$&`)));
  expect(readConflict(await xdms.put(second.path, preselected(second.xml))).phrase).toMatch(/^Pre-selected.{1,600}$/);
});

it('refuses an XUI-URI of a megabyte', async () => {
  const { path, xml } = profile('mcptt-rel16');
  const response = await xdms.put(path, changed(xml, 'XUI-URI="', `$&sip:A@${'a'.repeat(1 << 20)}`));
  expect(readConflict(response).phrase).toBe('Wrong User Profile URI');
});

it('counts thousands of errors that follow a megabyte of comments', async () => {
  const { path, xml } = profile('mcptt-rel16');
  const content = '<!---->'.repeat(200_000) + '<entry/>'.repeat(9000);
  expect((await xdms.put(path, changed(xml, '<MCPTTGroupInfo>', `$&${content}`))).text).toContain('and 8990 more');
});
