import { expect, it } from 'vitest';
import { bearer } from '../../support/client.js';
import { serveAll } from '../../support/server.js';
import { ADMIN_TOKEN, createIssuer } from '../../support/tokens.js';

const issuer = createIssuer();
const xdms = serveAll(() => ({ rig: true, auth: { adminToken: ADMIN_TOKEN, issuers: [issuer.settings()] } }));
const admin = () => xdms.with(bearer(ADMIN_TOKEN));

it('keeps every route for administrators', async () => {
  const { paths } = (await admin().api('openapi.json')).json;
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => [method, `/api/v1${path}`]),
  );
  const statuses = async (client) =>
    new Set(await Promise.all(routes.map(async (route) => (await client.raw(...route)).status)));
  expect(await statuses(xdms)).toEqual(new Set([401]));
  expect(await statuses(xdms.with(bearer(issuer.tokenOf('sip:alice@example.org'))))).toEqual(new Set([403]));
});

it('tells the caller who it is, and the limits of a batch', async () => {
  expect((await admin().api('server')).json).toMatchObject({
    xcapRoot: xdms.xcapRoot,
    caller: 'admin-token',
    open: false,
    limits: { batchDocuments: 100_000 },
  });
});

it('names the cure for a wrong route, method, query or body', async () => {
  expect(await admin().api('nothing')).toMatchObject({ status: 404, text: expect.stringContaining('openapi.json') });
  expect(await admin().api('batch')).toMatchObject({ status: 405, headers: { allow: 'POST' } });
  expect(await admin().api('history')).toMatchObject({ status: 400, text: expect.stringContaining('document') });
  expect(await admin().post('restore', { document: 'a/global/b', revision: '1' })).toMatchObject({
    status: 400,
    text: expect.stringContaining('revision'),
  });
});
