import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, it, onTestFinished, vi } from 'vitest';
import { needs } from '../support/needs.js';
import { scratchFile } from '../support/scratch.js';
import { serve, TEST_USAGE } from '../support/server.js';
import { openSocket } from '../support/socket.js';

const hash = (algorithm, text) => createHash(algorithm).update(text).digest('hex');
const line = (user, algorithm = 'md5', realm = 'example.org') =>
  `${user}:${realm}:${hash(algorithm, `${user}:${realm}:secret`)}\r\n`;
const homeOf = (user) => `test/users/sip:${encodeURIComponent(user)}@example.org/`;

async function start(users, limits, publicUrl) {
  const usersFile = scratchFile('users.htdigest', users);
  const xdms = await serve({
    usages: [TEST_USAGE],
    limits,
    publicUrl,
    auth: { digest: { realm: 'example.org', usersFile }, administrators: ['sip:ops@example.org'] },
  });
  const curl = async (credentials, path, ...args) => {
    const common = ['-s', '--noproxy', '*', '-o', '/dev/null', '-w', '%{http_code}', '--digest', '-u', credentials];
    return Number((await promisify(execFile)(needs('curl'), [...common, ...args, `${xdms.xcapRoot}/${path}`])).stdout);
  };
  return { ...xdms, usersFile, curl };
}

async function answerFor(xdms, path) {
  const [, nonce] = /nonce="([^"]+)"/.exec((await xdms.get(path)).headers['www-authenticate']);
  return (nc, { uri = `/xcap-root/${path}`, user = 'carol', ha1 = hash('md5', 'carol:example.org:secret') } = {}) => {
    const response = hash('md5', `${ha1}:${nonce}:${nc}:c:auth:${hash('md5', `GET:${uri}`)}`);
    return {
      authorization: `Digest username="${user}", realm="example.org", nonce="${nonce}", uri="${uri}", qop=auth, nc=${nc}, cnonce="c", response="${response}"`,
    };
  };
}

it.each([
  ['md5', 'MD5'],
  ['sha256', 'SHA-256'],
])('lets curl GET and PUT with %s, and offers only that', async (algorithm, name) => {
  const xdms = await start(
    line('zoé', algorithm) + line('ops', algorithm) + line('dan', algorithm === 'md5' ? 'sha256' : 'md5', 'other'),
  );
  const put = ['-X', 'PUT', '-H', 'Content-Type: application/test+xml', '--data-binary', '<c xmlns="urn:test"/>'];
  const refused = await xdms.get(homeOf('zoé'));
  expect([refused.status, refused.headers['www-authenticate'].match(/algorithm=[\w-]+/g)]).toEqual([
    401,
    [`algorithm=${name}`],
  ]);
  expect(await xdms.curl('zoé:secret', `${homeOf('zoé')}index`, ...put)).toBe(201);
  expect(await xdms.curl('zoé:secret', `${homeOf('zoé')}index/~~/q:c?xmlns(q=urn:test)`)).toBe(200);
  expect(await xdms.curl('zoé:secret', 'test/global/index', ...put)).toBe(403);
  expect(await xdms.curl('ops:secret', 'test/global/index', ...put)).toBe(201);
  expect(await xdms.curl('zoé:wrong', homeOf('zoé'))).toBe(401);
  expect(await xdms.curl('dan:secret', homeOf('dan'))).toBe(401);
});

it('takes each count of a nonce once, in any order, until it expires', async () => {
  const [xdms, path] = [await start(line('carol')), homeOf('carol')];
  const answer = await answerFor(xdms, path);
  const stale = { status: 401, headers: { 'www-authenticate': expect.stringContaining('stale=true') } };
  expect(await xdms.get(path, answer('00000002'))).toHaveStatus(200);
  expect(await xdms.get(path, answer('00000001'))).toHaveStatus(200);
  expect(await xdms.get(path, answer('00000002'))).toMatchObject(stale);
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 301_000 });
  onTestFinished(() => vi.useRealTimers());
  expect(await xdms.get(path, answer('00000003'))).toMatchObject(stale);
});

it("refuses an answer for another URI, with another server's nonce, or for an unknown user", async () => {
  const [xdms, other, path] = [await start(line('carol')), await start(line('carol')), homeOf('carol')];
  const answer = await answerFor(xdms, path);
  expect(await xdms.get(path, answer('00000001', { uri: '/xcap-root/test/global/' }))).toHaveStatus(401);
  expect(await other.get(path, answer('00000001'))).toHaveStatus(401);
  expect(await xdms.get(path, answer('00000001', { user: 'ops', ha1: '' }))).toHaveStatus(401);
  expect(await xdms.get(path, { authorization: 'Digest ,,="' })).toHaveStatus(401);
});

it('stops guessing at one user, and lets the others in', async () => {
  const xdms = await start(line('carol') + line('dan'), { failedSignIns: 2 });
  const statuses = [];
  for (const password of ['a', 'b', 'secret']) statuses.push(await xdms.curl(`carol:${password}`, homeOf('carol')));
  expect([...statuses, await xdms.curl('dan:secret', homeOf('dan'))]).toEqual([401, 401, 429, 200]);
});

it('reads the users again on a reload, unless the file is damaged', async () => {
  const xdms = await start(line('carol'));
  for (const content of [`\uFEFF# staff\n${line('dan')}`, 'damaged']) {
    writeFileSync(xdms.usersFile, content);
    await xdms.reload();
    expect([await xdms.curl('carol:secret', homeOf('carol')), await xdms.curl('dan:secret', homeOf('dan'))]).toEqual([
      401, 200,
    ]);
  }
});

it('takes the uri that a client signs in front of a proxy with a path', async () => {
  const [xdms, path] = [await start(line('carol'), {}, 'https://example.org/cms'), homeOf('carol')];
  const answer = await answerFor(xdms, path);
  expect(await xdms.get(path, answer('00000001', { uri: `/cms/xcap-root/${path}` }))).toHaveStatus(200);
  expect(await xdms.get(path, answer('00000002', { uri: `/other/xcap-root/${path}` }))).toHaveStatus(401);
});

it('counts wrong passwords that arrive in one packet', async () => {
  const [xdms, path] = [await start(line('carol'), { failedSignIns: 2 }), homeOf('carol')];
  const [answer, socket] = [await answerFor(xdms, path), await openSocket(xdms)];
  const guesses = [{ ha1: 'a' }, { ha1: 'b' }, {}].map((guess) => answer('00000001', guess).authorization);
  const get = (guess) => `GET /xcap-root/${path} HTTP/1.1\r\nHost: localhost\r\nAuthorization: ${guess}\r\n\r\n`;
  socket.write(guesses.map(get).join(''));
  const answers = await socket.until(/(?:HTTP\/1.1 [^]*){3}\r\n\r\n/);
  expect(answers.match(/(?<=HTTP\/1.1 )\d+/g)).toEqual(['401', '401', '429']);
});

it('takes quotes in uri= with their escapes, and without as urllib sends them', async () => {
  const xdms = await start(line('carol'));
  const path = `${homeOf('carol')}index/~~/c/d[@a="1,b="]`;
  const answer = await answerFor(xdms, path);
  const escaped = answer('00000001').authorization.replace(path, path.replaceAll('"', '\\"'));
  expect(await xdms.get(path, { authorization: escaped })).toHaveStatus(404);
  expect(await xdms.get(path, answer('00000002'))).toHaveStatus(404);
  expect(await xdms.get(path.replace('1,', '2,'), answer('00000003'))).toHaveStatus(401);
});
