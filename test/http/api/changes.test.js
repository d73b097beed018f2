import { expect, it } from 'vitest';
import { bearer } from '../../support/client.js';
import { openChanges } from '../../support/events.js';
import { profile } from '../../support/profiles.js';
import { scratchFile, scratchPath } from '../../support/scratch.js';
import { serve } from '../../support/server.js';
import { createIssuer, SCOPES } from '../../support/tokens.js';

/** An id is a number whose whole part is the change's. */
const at = (sequence) => expect.toSatisfy((id) => Math.floor(id) === sequence && id !== sequence);

async function create(xdms, edition = 'mcptt-rel16') {
  const { path, xml } = profile(edition);
  return { document: path, etag: JSON.parse((await xdms.put(path, xml)).etag) };
}

it('streams the changes from now on, each with the tag before it', async () => {
  const xdms = await serve();
  const { document, etag } = await create(xdms);
  const { response, next } = await openChanges(xdms);
  expect(response.headers['content-type']).toBe('text/event-stream');
  expect(await next()).toEqual({ id: at(1) });
  await xdms.delete(document);
  expect(await next()).toMatchObject({
    id: at(2),
    data: { sequence: 2, document, action: 'delete', etag: null, previousEtag: etag },
  });
});

it('resumes after Last-Event-ID, and goes on live', async () => {
  const xdms = await serve();
  const [, second, third] = [await create(xdms), await create(xdms), await create(xdms)];
  const { next } = await openChanges(xdms, { 'last-event-id': 1 });
  const fourth = await create(xdms);
  expect([await next(), await next(), await next(), await next()]).toMatchObject([
    { id: at(1) },
    { id: at(2), data: second },
    { id: at(3), data: third },
    { id: at(4), data: fourth },
  ]);
});

it('refuses an id that is no longer kept, never was, or is none', async () => {
  const xdms = await serve({ limits: { feedChanges: 2 } });
  for (let count = 0; count < 5; count++) await create(xdms);
  const statusAfter = async (id) => (await openChanges(xdms, { 'last-event-id': id })).response.statusCode;
  expect(await Promise.all([1, 3, 5, 6, 'x'].map(statusAfter))).toEqual([410, 200, 200, 410, 400]);
});

it('resumes after an id across a restart, and refuses one from a past that a restore has undone', async () => {
  const store = scratchPath('xdms.db');
  const first = await serve({ store });
  await create(first);
  const backup = scratchFile('backup.db', (await first.api('backup')).bytes);
  const { next } = await openChanges(first);
  await create(first);
  const [kept, undone] = [(await next()).id, (await next()).id];
  await first.close();
  const statusAfter = async (xdms, id) => (await openChanges(xdms, { 'last-event-id': id })).response.statusCode;
  expect(await statusAfter(await serve({ store }), undone)).toBe(200);

  const restored = await serve({ store: backup });
  for (let count = 0; count < 3; count++) {
    expect([await statusAfter(restored, kept), await statusAfter(restored, undone)]).toEqual([200, 410]);
    await create(restored);
  }
  expect((await restored.raw('GET', '/api/v1/changes', { 'last-event-id': undone })).text).toContain('back in time');
});

it('keeps a follower who is as far behind as the feed is long', async () => {
  const xdms = await serve({ limits: { feedChanges: 1 } });
  const { next } = await openChanges(xdms);
  await next();
  for (const sequence of [1, 2, 3]) {
    await create(xdms);
    expect(await next()).toMatchObject({ data: { sequence } });
  }
});

it('ends when the server closes', async () => {
  const xdms = await serve();
  const { next } = await openChanges(xdms);
  await next();
  await xdms.close();
  expect(await next()).toBeUndefined();
});

it("keeps to the token's services, and ends with the token", async () => {
  const issuer = createIssuer();
  const user = 'sip:ops@example.org';
  const xdms = await serve({ auth: { issuers: [issuer.settings()], administrators: [user] } });
  const operator = xdms.with(bearer(issuer.tokenOf(user)));
  await create(operator, 'mcvideo-rel14');
  const visible = await create(operator);
  const token = issuer.tokenOf(user, { scope: SCOPES.mcptt, exp: Math.floor(Date.now() / 1000) + 3 });
  const { next } = await openChanges(xdms, { ...bearer(token), 'last-event-id': 0 });
  expect([await next(), await next(), await next()]).toMatchObject([
    { id: 0 },
    { id: at(2), data: visible },
    undefined,
  ]);
});
