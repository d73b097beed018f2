import { expect, it } from 'vitest';
import { z } from 'zod';
import { openChanges } from '../../support/events.js';
import { changed, profile } from '../../support/profiles.js';
import { serveAll } from '../../support/server.js';

const xdms = serveAll({ rig: true });

// A field that the description lacks has to fail too.
const closed = (_, value) => (value?.properties ? { additionalProperties: false, ...value } : value);

async function description() {
  const { paths } = JSON.parse((await xdms.api('openapi.json')).text, closed);
  return (method, route, status, type) =>
    z.fromJSONSchema(paths[`/${route}`][method].responses[status].content[type].schema);
}

it('describes what the routes really answer', async () => {
  const schemaOf = await description();
  const { path: document, xml: sound, user } = profile('mcptt-rel16');
  const xml = changed(sound, '<Priority>30</Priority>', '');
  await xdms.get(document);
  const get = async (route, query) => ['get', route, 200, await xdms.api(route, query)];
  const post = async (route, body, status = 200) => ['post', route, status, await xdms.post(route, body)];
  const answers = [
    ['post', 'batch', 200, await xdms.batch([{ document, xml }])],
    ['post', 'batch', 409, await xdms.batch([{ document, xml: '<a' }])],
    ['post', 'validate', 200, await xdms.raw('POST', '/api/v1/validate', {}, '<a')],
    await get('server'),
    await get('documents'),
    await get('findings', { document }),
    await get('explanation', { document }),
    await get('permissions', { service: 'mcptt' }),
    await get('history', { document }),
    await get('revision', { document, revision: 1 }),
    await get('export'),
    await post('preselection', { document }),
    await post('restore', { document, revision: 1 }),
    await post('restore', { document, revision: 1, ifMatch: 'stale' }, 409),
    await post('rig/faults', { status: 503, path: 'nowhere' }),
    await post('rig/tokens', { id: user }),
    await get('rig/faults'),
    await get('rig/requests'),
    await post('rig/reset'),
  ];
  for (const [method, route, status, response] of answers) {
    expect(response, route).toHaveStatus(status);
    const value = response.type.endsWith('json') ? JSON.parse(response.text) : response.text;
    expect(schemaOf(method, route, status, response.type).safeParse(value).error, route).toBeUndefined();
  }

  const { next } = await openChanges(xdms, { 'last-event-id': 0 });
  await next();
  expect(schemaOf('get', 'changes', 200, 'text/event-stream').safeParse((await next()).data).error).toBeUndefined();
});

it('says which parameters are required, and gives each operation an id of its own', async () => {
  const { paths } = (await xdms.api('openapi.json')).json;
  const required = (route) => paths[route].get.parameters.filter(({ required }) => required).map(({ name }) => name);
  expect(required('/revision')).toEqual(['document', 'revision']);
  expect(required('/documents')).toEqual([]);
  const ids = Object.values(paths).flatMap((methods) => Object.values(methods).map(({ operationId }) => operationId));
  expect(ids).toEqual([...new Set(ids)]);
});
