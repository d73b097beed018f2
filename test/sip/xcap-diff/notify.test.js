import { describe, expect, it } from 'vitest';
import { scene } from '../scene.js';

const LIMIT = 2000;
const document = (content) => `<a xmlns="urn:test">${content}</a>`;

async function withDocuments(count, settings) {
  const set = await scene({ over: 'TCP', ...settings });
  const collection = `test/users/${set.user}/`;
  const paths = Array.from({ length: count }, (_, n) => `${collection}ü-${n}`).map(encodeURI);
  await set.admin.batch(paths.map((path) => ({ document: path, xml: document('') })));
  const route = { 'Record-Route': `<sip:${set.radio.address};lr;transport=tcp>` };
  return { ...set, collection, paths, route };
}

async function allOf(radio, count) {
  const notifies = [];
  while (notifies.flatMap(({ children }) => children).length < count) notifies.push(await radio.notification());
  return notifies;
}

const selsOf = (notifies) => notifies.flatMap(({ documents }) => documents.map(({ sel }) => sel)).sort();

describe('through a proxy', () => {
  const settings = { sip: { notifyIntervalSeconds: 3600, limits: { proxiedBytes: LIMIT } } };

  it.each([600, 0])('a large state is spread, without waiting for the interval (Expires: %i)', async (Expires) => {
    const { radio, asOwner, collection, paths, route } = await withDocuments(40, settings);
    await radio.request({ ...asOwner(collection), ...route, Expires });
    const notifies = await allOf(radio, 40);
    expect(selsOf(notifies)).toEqual(paths.sort());
    expect(Math.max(...notifies.map(({ size }) => size))).toBeLessThanOrEqual(LIMIT);
    const states = notifies.map(({ state }) => state.split(';')[0]);
    expect([states.slice(0, -1).includes('terminated'), states.at(-1)]).toEqual([
      false,
      Expires ? 'active' : 'terminated',
    ]);
  });

  it('an element waits for the next NOTIFY if that has room, and else loses its content', async () => {
    const { radio, asOwner, put, collection, route } = await withDocuments(0, settings);
    const sizes = [600, 600, 2000];
    await put(`${collection}x`, document(sizes.map((size) => `<b>${'x'.repeat(size)}</b>`).join('')));
    await radio.request({ ...asOwner(...[1, 2, 3].map((n) => `${collection}x/~~/a/b%5b${n}%5d`)), ...route });
    const lengths = (await allOf(radio, 3)).map(({ children }) =>
      children.map(({ textContent }) => textContent.length),
    );
    expect(lengths).toEqual([[600], [600, 0]]);
  });

  it('an attribute that cannot be sent ends the subscription openly', async () => {
    const { radio, asOwner, put, collection, route, endings } = await withDocuments(0, settings);
    await put(`${collection}x`, document(`<b c="${'x'.repeat(LIMIT)}"/>`));
    const notify = await radio.follow({ ...asOwner(`${collection}x/~~/a/b/@c`), ...route });
    expect([notify.state, notify.body, await endings()]).toEqual([
      'terminated;reason=rejected',
      '',
      { 'too-large': 1 },
    ]);
  });
});

it('sends the whole state at once without a proxy, and less after a 513', async () => {
  const sip = { roundTripSeconds: 0.1, limits: { proxiedBytes: LIMIT } };
  const { radio, asOwner, collection, paths } = await withDocuments(40, { sip });
  await radio.request(asOwner(collection));
  expect((await radio.notification('513 Too Large')).documents).toHaveLength(40);
  const notifies = await allOf(radio, 40);
  expect(selsOf(notifies)).toEqual(paths.sort());
  expect(Math.max(...notifies.map(({ size }) => size))).toBeLessThanOrEqual(LIMIT);
});
