import pino from 'pino';
import { expect, it, onTestFinished } from 'vitest';
import { createAuthenticator } from '../../../src/access/authenticator.js';
import { createPolicy } from '../../../src/access/policy.js';
import { indexUsages } from '../../../src/documents/usages.js';
import { StoreUnavailable } from '../../../src/runtime/errors.js';
import { parseSettings } from '../../../src/server/settings.js';
import { startSip } from '../../../src/server/sip.js';
import { hashOf } from '../../../src/store/etag.js';
import { openStore } from '../../../src/store/open.js';
import { TEST_USAGE } from '../../support/server.js';
import { resourceList, subscriber } from '../subscriber.js';

/** A notifier on a real store, whose methods named in `broken` fail. */
async function scene(changesKept) {
  const log = pino({ level: 'silent' });
  const real = await openStore(':memory:', { revisions: 5, changes: changesKept }, log);
  const [broken, failed] = [new Set(), new Set()];
  const breakable = (name) => [
    name,
    (...args) => {
      if (!broken.has(name)) return real[name](...args);
      failed.add(name);
      return Promise.reject(new StoreUnavailable('out of reach'));
    },
  ];
  const store = { ...real, ...Object.fromEntries(['list', 'changesAfter', 'lastSequence'].map(breakable)) };
  const usage = { ...TEST_USAGE, trees: ['global'], policy: 'rfc4825-default', check: () => undefined };
  const sip = await startSip(parseSettings({ store: ':memory:', sipPort: 0, sip: { notifyIntervalSeconds: 0 } }), {
    documents: { store, usages: indexUsages([usage]), policy: createPolicy([]), delivery: { notified() {} } },
    authenticator: await createAuthenticator({ store, log }),
    httpPort: () => 8080,
    log,
  });
  onTestFinished(() => sip.close().then(() => real.close()));
  const write = async (name, text) => {
    const address = { auid: 'test', xui: '', name };
    const content = text && { body: Buffer.from(text), hash: hashOf(text), summary: {} };
    return (await real.write([address], async () => [{ address, author: 'test', action: 'put', content }]))[0];
  };
  return { real, broken, failed, write, radio: await subscriber({ sipPort: sip.port }) };
}

it('finds the changes that the feed has dropped', async () => {
  const { real, broken, write, radio } = await scene(2);
  const [gone, old] = [await write('gone', '<a/>'), await write('changed', '<a/>')];
  await radio.follow(resourceList('test/global/gone', 'test/global/changed'));
  broken.add('changesAfter');
  await write('gone');
  const tag = await write('changed', '<b/>');
  while ((await real.changesAfter(0, 1))[0].sequence <= 4) await write('other', '<a/>');
  broken.clear();
  expect((await radio.notification()).documents).toEqual([
    { sel: 'test/global/gone', 'previous-etag': gone },
    { sel: 'test/global/changed', 'previous-etag': old, 'new-etag': tag },
  ]);
});

it('holds a change back while the store is out of reach, and refuses new subscriptions', async () => {
  const { broken, failed, write, radio } = await scene(100);
  const gone = await write('index', '<a/>');
  await radio.follow(resourceList('test/global/'));
  broken.add('list');
  await write('index');
  await expect.poll(() => failed.has('list')).toBe(true);
  const refused = await radio.inDialog().request(resourceList('test/global/'));
  expect([refused.status, refused.header('retry-after')]).toEqual([503, '5']);
  broken.clear();
  expect((await radio.notification()).documents).toEqual([{ sel: 'test/global/index', 'previous-etag': gone }]);
});
