import { expect, it } from 'vitest';
import { changed, preselected, profile } from '../../support/profiles.js';
import { serveAll } from '../../support/server.js';

const xdms = serveAll({ limits: { revisions: 4 } });

async function deletedProfile(user) {
  const { path: document, xml } = profile('mcptt-rel16', user);
  await xdms.put(document, xml);
  await xdms.put(document, changed(xml, 'Day shift', 'Night shift'));
  await xdms.delete(document);
  return { document, xml };
}

it('lists who did what, newest first', async () => {
  const { document } = await deletedProfile();
  expect((await xdms.api('history', { document })).json).toMatchObject([
    { revision: 3, action: 'delete', author: 'open', etag: null },
    { revision: 2, action: 'replace', etag: expect.any(String) },
    { revision: 1, action: 'create' },
  ]);
});

it('reads a "+" in the path as itself', async () => {
  const { document } = await deletedProfile('tel:+15550100');
  expect((await xdms.raw('GET', `/api/v1/history?document=${document}`)).json).toHaveLength(3);
});

it('serves an old revision byte for byte, where a browser cannot run it', async () => {
  const { document, xml } = await deletedProfile();
  expect(await xdms.api('revision', { document, revision: 1 })).toMatchObject({
    text: xml,
    headers: { 'content-security-policy': 'sandbox' },
  });
});

it('restores a deleted document as a new revision', async () => {
  const { document, xml } = await deletedProfile();
  const { outcomes } = (await xdms.post('restore', { document, revision: 1 })).json;
  expect(outcomes).toMatchObject([{ effect: 'created' }]);
  expect(await xdms.get(document)).toMatchObject({ text: xml, etag: `"${outcomes[0].etag}"` });
  expect((await xdms.api('history', { document })).json[0]).toMatchObject({ revision: 4, action: 'restore 1' });
});

it('names the revisions that can be restored', async () => {
  const { document } = await deletedProfile();
  expect((await xdms.post('restore', { document, revision: 3 })).text).toMatch(/3 is a deletion.* 2, 1\./);
  await xdms.post('restore', { document, revision: 1 });
  await xdms.post('restore', { document, revision: 2 });
  expect((await xdms.post('restore', { document, revision: 1 })).text).toMatch(/1 is not kept.* 5, 4, 2\./);
});

it("does not restore over a colleague's change", async () => {
  const { document, xml } = await deletedProfile();
  const { etag } = await xdms.put(document, xml);
  expect((await xdms.post('restore', { document, revision: 2, ifMatch: 'stale' })).json.failures).toMatchObject([
    { status: 412 },
  ]);
  expect((await xdms.get(document)).etag).toBe(etag);
  expect(await xdms.post('restore', { document, revision: 2, ifMatch: JSON.parse(etag) })).toHaveStatus(200);
});

it('validates what it restores', async () => {
  const one = profile('mcptt-rel16');
  const two = profile('mcptt-rel16', one.user, 2);
  await xdms.put(one.path, preselected(one.xml));
  await xdms.put(two.path, two.xml);
  await xdms.post('preselection', { document: two.path });
  const { failures } = (await xdms.post('restore', { document: one.path, revision: 1 })).json;
  expect(failures[0].message).toMatch(/^Pre-selected User Profile Indication already exists/);
});

it('has no history of a document that never was', async () => {
  expect(await xdms.api('history', { document: profile('mcptt-rel16').path })).toHaveStatus(404);
});
