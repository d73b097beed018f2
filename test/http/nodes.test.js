import { describe, expect, it } from 'vitest';
import { node } from '../support/client.js';
import { readConflict } from '../support/conflict.js';
import { newUser } from '../support/profiles.js';
import { serveAll, TEST_USAGE } from '../support/server.js';

const xdms = serveAll({ usages: [TEST_USAGE] });
const LIST =
  '<list xmlns="urn:test" xmlns:p="urn:p">\n <a id="1"/>\n <a id="2"/>\n <!-- note -->\n <b id="1" />\n</list>\n';
const QUERY = 'xmlns(q=urn:p)xmlns(r=urn:r)xmlns(p=urn:other)';

async function stored(xml = LIST) {
  const path = `test/users/${newUser()}/index`;
  const { etag } = await xdms.put(path, xml);
  return {
    path,
    etag,
    at: (selector, query = QUERY) => node(path, selector, query),
    text: async () => (await xdms.get(path)).text,
  };
}

describe('a PUT of a node', () => {
  it.each([
    ['list/a[@id="3"]', '<a id="3"/>', 201, '<a id="2"/>', '$&<a id="3"/>'],
    ['list/a[3][@id="3"]', '<a id="3"/>', 201, '<a id="2"/>', '$&<a id="3"/>'],
    ['list/a[3]', '<a/>', 201, '<a id="2"/>', '$&<a/>'],
    ['list/a[1][@id="0"]', '<a id="0"/>', 201, '<a id="1"/>', '<a id="0"/>$&'],
    ['list/*[1][@id="0"]', '<c id="0"/>', 201, '<a id="1"/>', '<c id="0"/>$&'],
    ['list/*[3][@id="9"]', '<c id="9"/>', 201, '<a id="2"/>', '$&<c id="9"/>'],
    ['list/*[@id="9"]', '<a id="9"/>', 201, '</list>', '<a id="9"/>$&'],
    ['list/c[1]', '<c/>', 201, '</list>', '<c/>$&'],
    ['list/c', '\uFEFF \r\n<c/>\r\n', 201, '</list>', '<c/>$&'],
    ['list/b/c', '<c/>', 201, '<b id="1" />', '<b id="1" ><c/></b>'],
    ['list/q:c', '<p:c/>', 201, '</list>', '<p:c/>$&'],
    ['list/q:c', '<p:c xmlns:p="urn:p"/>', 201, '</list>', '<p:c xmlns:p="urn:p"/>$&'],
    ['list/c', '<c>$&amp; $1</c>', 201, '</list>', '<c>$$&amp; $$1</c>$&'],
    ['list/a[1]', '<a>x</a>', 200, '<a id="1"/>', '<a>x</a>'],
    ['list/*[1]', '<z/>', 200, '<a id="1"/>', '<z/>'],
    ['list', '<list xmlns="urn:test"/>', 200, LIST.trim(), '<list xmlns="urn:test"/>'],
    ['list/b/@name', `'R &amp; "D"'\n`, 201, '<b id="1"', `$& name='R &amp; "D"'`],
    ['list/b/@id', '""', 200, '<b id="1"', '<b id=""'],
    ['list/a[@id="1"]/@id', '"&#49;"', 200, '<a id="1"', '<a id="&#49;"'],
    ['list/b/@xml:lang', '"en"', 201, '<b id="1"', '$& xml:lang="en"'],
    ['list/b/@q:k', '"v"', 201, '<b id="1"', '$& p:k="v"'],
    ['list/b/@r:k', '"v"', 201, '<b id="1"', '$& xmlns:r="urn:r" r:k="v"'],
    ['list/b/@p:k', '"v"', 201, '<b id="1"', '$& xmlns:p1="urn:other" p1:k="v"'],
  ])('at %s of %j gives %i, and lands as RFC 4825 §8.2 says', async (selector, body, status, before, after) => {
    const { at, text } = await stored();
    const response = await xdms.put(at(selector), body);
    expect(response).toHaveStatus(status);
    expect(await text()).toBe(LIST.replace(before, after));
    expect(await xdms.get(at(selector))).toMatchObject({ text: body.trim(), etag: response.etag });
  });

  it.each([
    ['list/a[@id="3"]', '<a id="4"/>', 'cannot-insert'],
    ['list/a[@id="1"]', '<a id="2"/>', 'cannot-insert'],
    ['list/a[1]', '<b/>', 'cannot-insert'],
    ['list/a', '<a/>', 'cannot-insert'],
    ['list/a[0]', '<a/>', 'cannot-insert'],
    ['list/a[4]', '<a/>', 'cannot-insert'],
    ['list/c', '<c xmlns=""/>', 'cannot-insert'],
    ['other', '<other xmlns="urn:test"/>', 'cannot-insert'],
    ['list/a[@id="1"]/@id', '"7"', 'cannot-insert'],
    ['list/b/@xmlns', '"urn:x"', 'cannot-insert'],
    ['list/c', '', 'not-xml-frag'],
    ['list/c', '<c>', 'not-xml-frag'],
    ['list/c', '<c/><c/>', 'not-xml-frag'],
    ['list/c', '<c/>text', 'not-xml-frag'],
    ['list/c', '<?xml version="1.0"?><c/>', 'not-xml-frag'],
    ['list/c', '</list><list><c/>', 'not-xml-frag'],
    ['list/c', '<c>&bad;</c>', 'not-xml-frag'],
    ['list/c', '<c a="1" a="2"/>', 'not-xml-frag'],
    ['list/q:c', '<q:c/>', 'not-xml-frag'],
    ['list/c', Buffer.from('<c>é</c>', 'latin1'), 'not-utf-8'],
    ['list/b/@x', Buffer.from('"é"', 'latin1'), 'not-utf-8'],
    ['list/b/@x', 'bare', 'not-xml-att-value'],
    ['list/b/@x', '"a" y="b"', 'not-xml-att-value'],
    ['list/b/@x', '"a<b"', 'not-xml-att-value'],
    ['list/b/@x', '"a&b"', 'not-xml-att-value'],
    ['list/b/@x', '"&#0;"', 'not-xml-att-value'],
  ])('at %s of %j is refused with %s', async (selector, body, condition) => {
    const { at, text } = await stored();
    expect(await xdms.put(at(selector), body)).toConflict(condition);
    expect(await text()).toBe(LIST);
  });

  it.each([
    ['list/z/y', '<y/>', '<list'],
    ['list/a/y', '<y/>', '<list'],
    ['list/a[@id="2"]/q:z/@y', '"y"', '<a id="2"/>'],
  ])('at %s names, as <ancestor>, a parent that a GET finds', async (selector, body, start) => {
    const { at } = await stored();
    const { condition, ancestor } = readConflict(await xdms.put(at(selector), body));
    expect(condition).toBe('no-parent');
    expect((await (await fetch(ancestor)).text()).slice(0, start.length)).toBe(start);
  });

  it('needs its document, and its own media type', async () => {
    const { path, at } = await stored();
    expect(await xdms.put(node(`${path}2`, 'list/c'), '<c/>')).toConflict('no-parent');
    expect(await xdms.put(at('list/c'), '<c/>', { 'content-type': 'application/test+xml' })).toHaveStatus(415);
  });

  it('loses none of many at once', async () => {
    const { at, text } = await stored();
    await Promise.all(Array.from({ length: 40 }, (_, n) => xdms.put(at(`list/c[@id="${n}"]`), `<c id="${n}"/>`)));
    expect((await text()).match(/<c /g)).toHaveLength(40);
  });
});

describe('a DELETE of a node', () => {
  it.each([
    ['list/a[2]', '<a id="2"/>', ''],
    ['list/a[@id="1"]', '<a id="1"/>', ''],
    ['list/b/@id', '<b id="1"', '<b'],
  ])('at %s removes it alone, and only once', async (selector, before, after) => {
    const { path, at } = await stored();
    const { status, etag } = await xdms.delete(at(selector));
    expect(await xdms.get(path)).toMatchObject({ status, etag, text: LIST.replace(before, after) });
    expect(await xdms.delete(at(selector))).toHaveStatus(404);
  });

  it('is refused where the text around it would join into something that is not XML', async () => {
    const { at } = await stored('<list xmlns="urn:test">]]<a/>></list>');
    expect(await xdms.delete(at('list/a'))).toConflict('not-well-formed');
  });

  it('is refused where a sibling would take its place, where it is ambiguous, and for the root', async () => {
    const { at, text } = await stored();
    expect(await xdms.delete(at('list/a[1]'))).toConflict('cannot-delete');
    expect(await xdms.delete(at('list/a'))).toMatchObject({ status: 404, text: expect.stringContaining('matches 2') });
    expect(await xdms.delete(at('list'))).toConflict('schema-validation-error');
    expect(await text()).toBe(LIST);
  });
});

describe('a GET of a node', () => {
  const XML = `<list xmlns="urn:test" xmlns:p="urn:(p)"><p:é k="a/b]~~/" xmlns:z="urn:z"><n xmlns=""/></p:é><s k="x\n&quot;y"/></list>`;

  it.each([
    ['list/q:é[@k="a/b]~~/"]/*', 'xmlns(q=urn:(p))', 'el', '<n xmlns=""/>'],
    ['*/q:é/@k', 'other(a^)b)%20xmlns(q%20=%20urn:%5E(p%5E))', 'att', '"a/b]~~/"'],
    ['list/q:é/@k', 'xmlns(q=urn:old)xmlns(q=urn:(p))', 'att', '"a/b]~~/"'],
    [`list/s[@k='x "y']/@k`, '', 'att', '"x\n&quot;y"'],
    ['list/*[1]/namespace::*', '', 'ns', '<p:é xmlns="urn:test" xmlns:p="urn:(p)" xmlns:z="urn:z"/>'],
    ['list/*[1]/*/namespace::*', '', 'ns', '<n xmlns:p="urn:(p)" xmlns:z="urn:z"/>'],
  ])('at %s?%s gives its text', async (selector, query, kind, text) => {
    const { at, etag } = await stored(XML);
    expect(await xdms.get(at(selector, query))).toMatchObject({ text, etag, type: `application/xcap-${kind}+xml` });
  });

  it('tells selectors apart that differ only in their bindings', async () => {
    const { at } = await stored(XML);
    expect(await xdms.get(at('list/q:s', 'xmlns(q=urn:test)'))).toHaveStatus(200);
    expect(await xdms.get(at('list/q:s', 'xmlns(q=urn:z)'))).toHaveStatus(404);
  });

  it.each([
    ...['', 'list/', 'list//a', 'list/a', 'list/a[0]', 'list/a[last()]', 'list/b/text()', '@id', 'list/@xmlns'].map(
      (selector) => [selector, '', 404],
    ),
    ['list/a[@id="1"][1]', '', 404],
    ['list[@xmlns="urn:test"]', '', 404],
    ['list/p:a', '', 400],
    ['list/p:a', 'xmlns(p=urn:p', 400],
    ['list/p:a', 'xmlns(p)', 400],
  ])('at "%s"?%s gives %i', async (selector, query, status) => {
    expect(await xdms.get((await stored()).at(selector, query))).toHaveStatus(status);
  });

  it('is all that namespace bindings allow', async () => {
    const bindings = (await stored()).at('list/namespace::*');
    for (const response of [await xdms.put(bindings, '<list/>'), await xdms.delete(bindings)]) {
      expect(response).toMatchObject({ status: 405, headers: { allow: 'GET, HEAD' } });
    }
  });
});
