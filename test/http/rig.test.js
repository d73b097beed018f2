import { describe, expect, it } from 'vitest';
import { bearer } from '../support/client.js';
import { changed, FIXTURES, profile } from '../support/profiles.js';
import { serve } from '../support/server.js';
import { ADMIN_TOKEN } from '../support/tokens.js';

const alice = profile('mcptt-rel16', 'sip:alice@example.org');
const erin = profile('mcptt-rel19', 'sip:erin@example.org');
const rig = (settings) => serve({ rig: true, seed: FIXTURES, ...settings });

it('has none of its routes without rig mode', async () => {
  const xdms = await serve();
  for (const route of ['reset', 'faults', 'tokens']) expect(await xdms.post(`rig/${route}`, {})).toHaveStatus(404);
  expect(await xdms.api('rig/requests')).toHaveStatus(404);
  expect((await xdms.api('openapi.json')).text).not.toContain('/rig/');
});

it('resets to the seed, and forgets requests and faults', async () => {
  const xdms = await rig();
  const seeded = (await xdms.api('export')).text;
  const added = profile('mcdata-rel17');
  await xdms.put(alice.path, changed(alice.xml, 'Day', 'Night'));
  await xdms.put(added.path, added.xml);
  await xdms.delete(erin.path);
  await xdms.post('rig/faults', { status: 500 });
  expect(await xdms.raw('POST', '/api/v1/rig/reset')).toHaveStatus(200);
  expect((await xdms.api('export')).text).toBe(seeded);
  expect((await xdms.api('rig/requests')).json).toEqual([]);
  expect(await xdms.get(alice.path)).toHaveStatus(200);
});

it('lists the XCAP requests, those turned away too, without their credentials', async () => {
  const xdms = await rig({ auth: { adminToken: ADMIN_TOKEN } });
  const admin = xdms.with(bearer(ADMIN_TOKEN));
  await admin.get(alice.path, { 'user-agent': 'radio/1' });
  await xdms.delete(alice.path, bearer('wrong'));
  const { json, text } = await admin.api('rig/requests');
  expect(json).toMatchObject([
    {
      method: 'GET',
      url: `/xcap-root/${alice.path}`,
      status: 200,
      caller: 'admin-token',
      headers: { 'user-agent': 'radio/1' },
    },
    { method: 'DELETE', status: 401, caller: 'anonymous', headers: { authorization: 'Bearer' } },
  ]);
  expect(text).not.toContain(ADMIN_TOKEN);
  await admin.raw('DELETE', '/api/v1/rig/requests');
  expect((await admin.api('rig/requests')).json).toEqual([]);
});

describe('a fault', () => {
  it('meets the next N requests that match, however they escape the path', async () => {
    const xdms = await rig();
    await xdms.post('rig/faults', {
      method: 'get',
      path: 'sip:alice@',
      times: 2,
      status: 503,
      body: 'Busy',
      delayMs: 0,
    });
    expect(await xdms.get(erin.path)).toHaveStatus(200);
    expect(await xdms.put(alice.path, alice.xml)).toHaveStatus(200);
    expect(await xdms.get(alice.path)).toMatchObject({ status: 503, text: 'Busy\n' });
    expect((await xdms.api('rig/faults')).json).toMatchObject([{ times: 1 }]);
    expect(await xdms.get(alice.path.replace('sip:alice@', 'sip%3Aalice%40'))).toHaveStatus(503);
    expect(await xdms.get(alice.path)).toHaveStatus(200);
  });

  it('keeps the request from being carried out', async () => {
    const xdms = await rig();
    for (const fault of [{ status: 200 }, { drop: true }]) await xdms.post('rig/faults', fault);
    expect(await xdms.delete(alice.path)).toHaveStatus(200);
    await expect(xdms.delete(alice.path)).rejects.toMatchObject({ code: 'ECONNRESET' });
    expect(await xdms.get(alice.path)).toHaveStatus(200);
    expect((await xdms.api('rig/requests')).json.map(({ status }) => status)).toEqual([200, null, 200]);
  });

  it('delays one request while others pass, and does not hold up closing', async () => {
    const xdms = await rig();
    await xdms.post('rig/faults', { delayMs: 600_000 });
    const delayed = xdms.get(alice.path);
    await expect.poll(async () => (await xdms.api('rig/requests')).json).toHaveLength(1);
    expect(await xdms.get(alice.path)).toHaveStatus(200);
    expect((await xdms.api('rig/requests')).json.map(({ status }) => status)).toEqual([null, 200]);
    await xdms.close();
    expect((await delayed).text).toBe(alice.xml);
  });

  it.each([
    [{}, /give a status, delayMs or drop/],
    [{ drop: false }, /give a status, delayMs or drop/],
    [{ status: 500, drop: true }, /not both/],
    [{ status: 500, times: 0 }, /times/],
    [{ status: 500, delay: 5 }, /delay/],
  ])('%j is refused', async (fault, cause) => {
    const xdms = await serve({ rig: true });
    expect(await xdms.post('rig/faults', fault)).toMatchObject({ status: 400, text: expect.stringMatching(cause) });
  });
});

it.each([
  ['an open', {}],
  ['a guarded', { auth: { adminToken: ADMIN_TOKEN } }],
])('mints tokens that %s server judges as real ones', async (_, settings) => {
  const xdms = await rig(settings);
  const mint = async (request, at = xdms) =>
    bearer((await at.with(bearer(ADMIN_TOKEN)).post('rig/tokens', { id: alice.user, ...request })).json.token);
  expect(await xdms.get(alice.path, await mint())).toHaveStatus(200);
  expect(await xdms.get(erin.path, await mint())).toHaveStatus(403);
  expect(await xdms.put(alice.path, alice.xml, await mint())).toHaveStatus(403);
  expect(await xdms.get(alice.path, await mint({ services: ['mcvideo'] }))).toHaveStatus(403);
  expect(await xdms.get(alice.path, await mint({ seconds: -60 }))).toHaveStatus(401);
  expect(await xdms.get(alice.path, await mint({}, await serve({ rig: true })))).toHaveStatus(401);
});
