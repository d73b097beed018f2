import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { node } from '../support/client.js';
import { readConflict } from '../support/conflict.js';
import { newUser } from '../support/profiles.js';
import { serveAll, TEST_USAGE } from '../support/server.js';

const xdms = serveAll({ usages: [TEST_USAGE] });
const LIST = `<list xmlns="urn:test">${'<a/>'.repeat(100)}<b/></list>`;

async function stored(xml = LIST) {
  const path = `test/users/${newUser()}/index`;
  const response = await xdms.put(path, xml);
  expect(response).toHaveStatus(201);
  return { path, etag: response.etag };
}

describe('a document', () => {
  it('comes back byte for byte, with its type, its tag and no-cache', async () => {
    const xml = `\uFEFF<?xml version='1.0' encoding='utf-8'?>\r\n<!-- ü --><list  xmlns='urn:test' >é😀<![CDATA[<]]></list >\r\n`;
    const { path, etag } = await stored(xml);
    expect(await xdms.get(path)).toMatchObject({
      text: xml,
      type: 'application/test+xml',
      etag,
      headers: { 'cache-control': 'no-cache' },
    });
  });

  it('answers HEAD as GET, without the body', async () => {
    const { path, etag } = await stored();
    expect(await xdms.send('HEAD', path)).toMatchObject({
      status: 200,
      text: '',
      etag,
      headers: { 'content-length': `${LIST.length}` },
    });
    expect(await xdms.send('HEAD', `${path}2`)).toHaveStatus(404);
  });

  it('keeps its tag for the same bytes, and never gets an old tag again', async () => {
    const { path, etag } = await stored();
    expect(await xdms.put(path, LIST)).toMatchObject({ status: 200, text: '', etag });
    const tags = [etag, (await xdms.put(path, '<list xmlns="urn:test"/>')).etag, (await xdms.put(path, LIST)).etag];
    expect(await xdms.delete(path)).toMatchObject({ status: 200, etag: undefined });
    expect(await xdms.get(path)).toHaveStatus(404);
    tags.push((await xdms.put(path, LIST)).etag);
    expect(new Set(tags).size).toBe(4);
  });

  it('can stand in the global tree', async () => {
    expect(await xdms.put('test/global/index', LIST)).toHaveStatus(201);
    expect((await xdms.get('test/global/index')).text).toBe(LIST);
  });

  it('has no subdirectory to go into', async () => {
    const response = await xdms.put('test/users/joe/folder/index', LIST);
    expect(readConflict(response)).toMatchObject({
      condition: 'no-parent',
      ancestor: `${xdms.xcapRoot}/test/users/joe/`,
    });
  });

  it.each([
    ['an open tag', '<list xmlns="urn:test">', 'not-well-formed', /never closed/],
    ['an empty body', '', 'not-well-formed', /empty/],
    ['text', 'hello', 'not-well-formed', /no element/],
    ['text after the root', '<list xmlns="urn:test"/>x', 'not-well-formed', /Extra content/],
    ['an unknown entity', '<list xmlns="urn:test">\n&nbsp;</list>', 'not-well-formed', /line 2.*nbsp/],
    ['an undeclared prefix', '<list xmlns="urn:test"><p:a/></list>', 'not-well-formed', /prefix/],
    ['a repeated attribute', '<list xmlns="urn:test" a="1" a="2"/>', 'not-well-formed', /redefined/],
    ['a NUL', '<list xmlns="urn:test"/>\0', 'not-well-formed', /line 1/],
    ['a DOCTYPE', '<!DOCTYPE list [<!ENTITY e "x">]><list xmlns="urn:test">&e;</list>', 'not-well-formed', /DOCTYPE/],
    ['UTF-16', Buffer.from('\uFEFF<list xmlns="urn:test"/>', 'utf16le'), 'not-utf-8', /UTF-16LE/],
    ['UTF-16 without a mark', Buffer.from('<list xmlns="urn:test"/>', 'utf16le'), 'not-utf-8', /UTF-16LE/],
    [
      'a declared code page',
      '<?xml version="1.0" encoding="ISO-8859-1"?><list xmlns="urn:test"/>',
      'not-utf-8',
      /ISO-8859-1/,
    ],
    ['an undeclared code page', Buffer.from('<list xmlns="urn:test">\né</list>', 'latin1'), 'not-utf-8', /line 2/],
    ['another namespace', '<list xmlns="urn:other"/>', 'schema-validation-error', /urn:other.*urn:test/],
  ])('stays as it was after a PUT of %s', async (_, body, condition, phrase) => {
    const { path, etag } = await stored();
    expect(await xdms.put(path, body)).toConflict(condition, phrase);
    expect(await xdms.get(path)).toMatchObject({ text: LIST, etag });
  });

  it.each([
    [{ 'content-type': 'text/xml' }, 415, /application\/test\+xml/],
    [{ 'content-type': ';;' }, 415, /missing/],
    [{ 'content-encoding': 'br' }, 415, /gzip/],
    [{ 'content-encoding': 'gzip' }, 400, /cannot be read/],
    [{ 'content-range': 'bytes 0-9/99' }, 400, /Content-Range/],
    [{ 'if-match': ',' }, 400, /entity tags/],
    [{ 'content-type': 'application/test+xml; charset=ISO-8859-1' }, 409, /not-utf-8/],
  ])('refuses a PUT with %j', async (headers, status, cause) => {
    const { path, etag } = await stored();
    const response = await xdms.put(path, '<list xmlns="urn:test">é</list>', headers);
    expect(response).toMatchObject({ status, text: expect.stringMatching(cause) });
    expect((await xdms.get(path)).etag).toBe(etag);
  });

  it('takes its media type in any case, with a charset, and gzipped', async () => {
    const headers = { 'content-type': 'Application/Test+XML; charset="UTF-8"', 'content-encoding': 'gzip' };
    const { path } = await stored('<list xmlns="urn:test"/>');
    expect(await xdms.put(path, gzipSync(LIST), headers)).toHaveStatus(200);
    expect((await xdms.get(path)).text).toBe(LIST);
  });

  it.each([
    ['gzip', true],
    ['deflate, GZIP;q=0.5', true],
    ['*', true],
    ['gzip;q=0, *', false],
    ['br, identity;q=0', false],
    ['', false],
  ])('is gzipped for Accept-Encoding "%s": %s', async (accepted, isGzipped) => {
    const { path, etag } = await stored();
    const response = await xdms.get(path, { 'accept-encoding': accepted, accept: 'text/html' });
    expect([response.headers['content-encoding'], response.etag]).toEqual([isGzipped ? 'gzip' : undefined, etag]);
    expect(String(isGzipped ? gunzipSync(response.bytes) : response.text)).toBe(LIST);
  });
});

describe('a conditional request', () => {
  it.each([
    ['GET', '', 'if-none-match', 'TAG', 304],
    ['HEAD', '', 'if-none-match', '"x", W/TAG', 304],
    ['GET', 'list/b', 'if-none-match', '*', 304],
    ['GET', 'list/z', 'if-none-match', 'TAG', 404],
    ['GET', '', 'if-none-match', '"x"', 200],
    ['GET', '', 'if-match', '"x"', 412],
    ['PUT', '', 'if-match', '"x", TAG', 200],
    ['PUT', '', 'if-match', 'W/TAG', 412],
    ['PUT', '', 'if-match', '"*"', 412],
    ['PUT', '', 'if-none-match', '*', 412],
    ['PUT', 'list/c', 'if-none-match', '*', 412],
    ['PUT', 'list/c', 'if-match', '*', 201],
    ['DELETE', 'list/b', 'if-match', '"x"', 412],
    ['DELETE', '', 'if-match', 'TAG', 200],
  ])('%s "%s" with %s: %s gives %i', async (method, selector, header, value, status) => {
    const { path, etag } = await stored();
    const [target, headers] = [selector ? node(path, selector) : path, { [header]: value.replace('TAG', etag) }];
    const response = await (method === 'PUT'
      ? xdms.put(target, selector ? '<c/>' : LIST, headers)
      : xdms.send(method, target, headers));
    expect(response).toHaveStatus(status);
    if (status === 304) expect(response).toMatchObject({ etag, text: '' });
    if (status === 412) expect((await xdms.get(path)).etag).toBe(etag);
  });

  it('creates with If-None-Match: *, and never with If-Match', async () => {
    const path = `test/users/${newUser()}/index`;
    expect(await xdms.put(path, LIST, { 'if-match': '*' })).toHaveStatus(412);
    expect(await xdms.put(path, LIST, { 'if-none-match': '*' })).toHaveStatus(201);
  });

  it('has one winner among twenty writers on one tag', async () => {
    const { path, etag } = await stored();
    const put = (_, n) => xdms.put(path, `<list xmlns="urn:test" n="${n}"/>`, { 'if-match': etag });
    const statuses = (await Promise.all(Array.from({ length: 20 }, put))).map(({ status }) => status);
    expect(statuses.toSorted()).toEqual([200, ...Array(19).fill(412)]);
    expect((await xdms.get(path)).text).toContain(`n="${statuses.indexOf(200)}"`);
  });
});

describe('a URI', () => {
  it.each([
    ['tel%3A%2B15550100', 'tel:+15550100', 200],
    ['SIP:Eve@EXAMPLE.org', 'sip:Eve@example.org', 200],
    ['sip:Dan@example.org', 'sip:dan@example.org', 404],
    ['sip:a%2540b@example.org', 'sip:a%40b@example.org', 404],
    ['urn:x:a%2Fb', 'urn%3Ax%3Aa%2fb', 200],
    ['sip:g@%5B2001:DB8::1%5D', 'sip:g@[2001:db8::1]', 200],
    ['sip:p@example.org;user=phone', 'sip:p@example.org%3Buser%3Dphone', 200],
  ])('stored under %s and read as %s gives %i', async (written, read, status) => {
    expect(await xdms.put(`test/users/${written}/index`, LIST)).toHaveStatus(201);
    expect(await xdms.get(`test/users/${read}/index`)).toHaveStatus(status);
  });

  it.each([
    ['unknown/users/joe/index', 404],
    ['test/neither/index', 404],
    ['test/users/joe', 404],
    ['test/users//index', 404],
    ['test/users/joe//index', 404],
    ['test/users/joe//~~/list', 404],
    ['org.3gpp.mcptt.user-profile/global/index', 404],
    ['__proto__/users/joe/index', 404],
    ['test/users/%zz/index', 400],
    ['test/users/%C3/index', 400],
    ['test/users/joe/index/~~/%ff', 400],
    ['test/users/a%00b/index', 400],
    ['test/users/a%0D%0Ab/index', 400],
    ['test/users/joe/../index', 400],
    ['test/users/joe/a%2Fb', 400],
    [`test/users/${'x'.repeat(801)}/index`, 414],
  ])('%s is refused with %i and a reason, by every method', async (path, status) => {
    for (const response of [await xdms.get(path), await xdms.put(path, LIST), await xdms.delete(path)]) {
      expect(response).toMatchObject({ status, type: 'text/plain', text: expect.stringMatching(/\w+ \w+ \w+/) });
    }
  });

  it.each(['POST', 'PATCH', 'OPTIONS', 'PROPFIND'])('gives 405 with Allow for %s', async (method) => {
    expect(await xdms.send(method, 'test/global/index')).toMatchObject({
      status: 405,
      headers: { allow: 'GET, HEAD, PUT, DELETE' },
    });
  });
});
