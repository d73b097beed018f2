import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { node } from '../support/client.js';
import { changed, profile } from '../support/profiles.js';
import { serve, serveAll, TEST_USAGE } from '../support/server.js';
import { openSocket } from '../support/socket.js';

const XML = '<list xmlns="urn:test"/>';
const put = (name, headers) =>
  `PUT /xcap-root/test/global/${name} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/test+xml\r\n${headers}\r\n\r\n`;

describe('plain HTTP/1.1', () => {
  const xdms = serveAll({ usages: [TEST_USAGE] });

  it('takes a chunked body after 100 Continue', async () => {
    const socket = await openSocket(xdms);
    socket.write(put('chunked', 'Expect: 100-continue\r\nTransfer-Encoding: chunked'));
    await socket.until(/^HTTP\/1.1 100 Continue\r\n\r\n$/);
    socket.write(`5\r\n${XML.slice(0, 5)}\r\n13\r\n${XML.slice(5)}\r\n0\r\n\r\n`);
    await socket.until(/201 Created/);
    expect((await xdms.get('test/global/chunked')).text).toBe(XML);
  });

  it.each([
    ['an absolute target', 'GET http://localhost/xcap-root/xcap-caps/global/index HTTP/1.1\r\nHost: localhost', 200],
    [
      'Content-Length: 0 on a GET',
      'GET /xcap-root/xcap-caps/global/index HTTP/1.1\r\nHost: localhost\r\nContent-Length: 0',
      200,
    ],
    ['HTTP/1.0 without Host', 'GET /xcap-root/test/global/ HTTP/1.0', 200],
    ['a space in the URI', 'GET /xcap-root/a b HTTP/1.1\r\nHost: localhost', 400],
    ['a negative length', 'PUT /xcap-root/test/global/a HTTP/1.1\r\nHost: localhost\r\nContent-Length: -1', 400],
    ['a huge header', `GET /healthz HTTP/1.1\r\nHost: localhost\r\nX: ${'x'.repeat(30_000)}`, 431],
    ['a huge URI', `GET /${'x'.repeat(30_000)} HTTP/1.1\r\nHost: localhost`, 414],
  ])('answers %s', async (_, head, status) => {
    const socket = await openSocket(xdms);
    socket.write(`${head}\r\n\r\n`);
    expect(await socket.until(/\r\n\r\n.+/)).toMatch(new RegExp(`^HTTP/1.1 ${status} `));
  });

  it.each([
    ['GET /healthz HTTP/1.1', /^HTTP\/1.1 400 [^]*needs a Host header/],
    ['GET /healthz HTTP/1.1\r\nHost: localhost\r\nExpect: more', /^HTTP\/1.1 417 [^]*can only be 100-continue/],
    ['GET /zoé HTTP/1.1\r\nHost: localhost', /^HTTP\/1.1 400 [^]*all that is not ASCII/],
    ['PUT /a HTTP/1.1\r\nHost: localhost\r\nContent-Length: x', /^HTTP\/1.1 400 [^]*Content-Length\)\.\n$/],
  ])('names what is wrong with %j', async (head, answer) => {
    const socket = await openSocket(xdms);
    socket.write(`${head}\r\n\r\n`);
    expect(await socket.until(/\r\n\r\n[^]*\.\n/)).toMatch(answer);
  });

  it('carries out pipelined requests in their order', async () => {
    const socket = await openSocket(xdms);
    const then = (method) => `${method} /xcap-root/test/global/piped HTTP/1.1\r\nHost: localhost\r\n\r\n`;
    socket.write(put('piped', `Content-Length: ${XML.length}`) + XML + ['GET', 'DELETE', 'GET'].map(then).join(''));
    const answers = await socket.until(/(?:HTTP\/1.1 [^]*){4}\r\n\r\n/);
    expect(answers.match(/(?<=HTTP\/1.1 )\d+/g)).toEqual(['201', '200', '200', '404']);
  });

  it('sends no 100 Continue to an HTTP/1.0 client', async () => {
    const socket = await openSocket(xdms);
    socket.write(put('old', `Expect: 100-continue\r\nContent-Length: ${XML.length}`).replace('1.1', '1.0') + XML);
    expect(await socket.until(/201 Created/)).toMatch(/^HTTP\/1.1 201 /);
  });

  it('takes x-gzip for gzip', async () => {
    await xdms.put('test/global/packed', gzipSync(XML), { 'content-encoding': 'x-gzip' });
    expect((await xdms.get('test/global/packed')).text).toBe(XML);
  });

  it('stores nothing of a body that breaks off', async () => {
    const socket = await openSocket(xdms);
    socket.write(put('broken', 'Expect: 100-continue\r\nContent-Length: 99'));
    await socket.until(/100 Continue/);
    socket.write(XML);
    socket.destroy();
    expect(await xdms.put('test/global/broken', XML)).toHaveStatus(201);
  });
});

describe('a limit', () => {
  const limits = {
    documentBytes: 200,
    depth: 3,
    children: 4,
    documentsPerCollection: 2,
    uriLength: 300,
    requestSeconds: 2,
  };
  const xdms = serveAll({ usages: [TEST_USAGE], limits });
  const list = (content) => `<list xmlns="urn:test">${content}</list>`;
  const naming = (status, setting) => ({ status, text: expect.stringContaining(`(limits.${setting})`) });

  it.each([
    ['depth', list('<a><a/></a>'), list('<a><a><a/></a></a>'), 409],
    ['children', list('<a/>'.repeat(4)), list('<a/>'.repeat(5)), 409],
    ['documentBytes', list('x'.repeat(170)), list('x'.repeat(171)), 413],
  ])('on %s holds exactly, and is named', async (setting, within, beyond, status) => {
    const path = `test/users/${setting}/index`;
    expect(await xdms.put(path, within)).toHaveStatus(201);
    expect(await xdms.put(path, beyond)).toMatchObject(naming(status, setting));
    expect((await xdms.get(path)).text).toBe(within);
  });

  it('on size holds for chunks, for gzip, and for what a node edit leaves', async () => {
    const [path, refused] = ['test/users/size/index', naming(413, 'documentBytes')];
    await xdms.put(path, list('x'.repeat(160)));
    expect(await xdms.put(path, list('x'.repeat(900_000)), { 'transfer-encoding': 'chunked' })).toMatchObject(refused);
    expect(await xdms.put(path, gzipSync(list('x'.repeat(9000))), { 'content-encoding': 'gzip' })).toMatchObject(
      refused,
    );
    expect(await xdms.put(node(path, 'list/a'), '<a>0123456789</a>')).toMatchObject(refused);
  });

  it('on size is told before the body is sent', async () => {
    const socket = await openSocket(xdms);
    socket.write(put('huge', 'Expect: 100-continue\r\nContent-Length: 201'));
    expect(await socket.until(/documentBytes/)).toMatch(/^HTTP\/1.1 413 /);
  });

  it('on a collection still lets its documents be replaced', async () => {
    for (const name of ['a', 'b']) expect(await xdms.put(`test/users/full/${name}`, XML)).toHaveStatus(201);
    expect(await xdms.put('test/users/full/c', XML)).toMatchObject(naming(409, 'documentsPerCollection'));
    expect(await xdms.put('test/users/full/a', list('new'))).toHaveStatus(200);
  });

  it('on the URI is named', async () => {
    expect(await xdms.get(`test/global/${'x'.repeat(300)}`)).toMatchObject(naming(414, 'uriLength'));
  });

  it('on time ends a slow head and a slow body', async () => {
    const [head, body] = [await openSocket(xdms), await openSocket(xdms)];
    head.write('GET /healthz HTTP/1.1\r\n');
    body.write(`${put('slow', 'Content-Length: 99')}<list`);
    for (const socket of [head, body]) expect(await socket.until(/requestSeconds/)).toMatch(/^HTTP\/1.1 408 /);
  });
});

it('keeps the report on thousands of errors short, and counts the rest', async () => {
  const xdms = await serve();
  const { path, xml } = profile('mcptt-rel16');
  const { text } = await xdms.put(path, changed(xml, '<MCPTTGroupInfo>', `$&${'<entry/>'.repeat(3000)}`));
  expect(text.length).toBeLessThan(3000);
  expect(text).toContain('and 2990 more');
});
