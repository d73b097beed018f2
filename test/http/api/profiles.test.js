import { expect, it } from 'vitest';
import { EDITIONS, preselected, profile } from '../../support/profiles.js';
import { serveAll } from '../../support/server.js';

const xdms = serveAll();

async function stored(...which) {
  const made = profile(...which);
  return { ...made, etag: (await xdms.put(made.path, made.xml)).etag };
}

it.each(EDITIONS)("explains a stored %s profile, under the profile's tag", async (edition) => {
  const { path, etag, service } = await stored(edition);
  const response = await xdms.api('explanation', { document: path });
  expect(response.json).toMatchObject({ service, edition: edition.slice(service.length + 1), enabled: true });
  expect(response.etag).toBe(etag);
});

it('explains only profiles that exist', async () => {
  expect(await xdms.api('explanation', { document: profile('mcptt-rel16').path })).toHaveStatus(404);
  expect((await xdms.api('explanation', { document: 'org.3gpp.mcptt.service-config/global/a' })).text).toMatch(
    /not user profiles/,
  );
});

it('moves the pre-selection in one step', async () => {
  const one = await stored('mcptt-rel16');
  const two = await stored('mcptt-rel16', one.user, 2);
  await xdms.put(one.path, preselected(one.xml));
  expect(await xdms.post('preselection', { document: two.path })).toHaveStatus(200);
  expect((await xdms.get(one.path)).text).toBe(one.xml);
  expect((await xdms.get(two.path)).text).toContain('<Pre-selected-indication/>');
  expect((await xdms.api('history', { document: one.path })).json[0].action).toBe('move pre-selection');
  expect((await xdms.post('preselection', { document: two.path })).json.outcomes).toMatchObject([
    { effect: 'unchanged' },
  ]);
});

it.each(EDITIONS.filter((edition) => !edition.endsWith('draft')))('pre-selects a %s profile', async (edition) => {
  const { path, user } = await stored(edition);
  expect(await xdms.post('preselection', { document: path })).toHaveStatus(200);
  expect((await xdms.api('documents', { user })).json.items).toMatchObject([{ preselected: true }]);
});

it('keeps the pre-selection when its new profile does not exist', async () => {
  const { path, xml, user } = profile('mcptt-rel16');
  await xdms.put(path, preselected(xml));
  expect(await xdms.post('preselection', { document: profile('mcptt-rel16', user, 2).path })).toHaveStatus(404);
  expect((await xdms.get(path)).text).toBe(preselected(xml));
});

it('refuses to pre-select a Rel-13 draft, in JSON like any other refused write', async () => {
  const response = await xdms.post('preselection', { document: (await stored('mcptt-rel13-draft')).path });
  expect(response).toMatchObject({
    status: 409,
    json: { failures: [{ message: 'a profile of rel13-draft has no pre-selection' }] },
  });
});
