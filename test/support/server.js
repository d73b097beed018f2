import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { startServer } from '../../src/index.js';
import { clientOf } from './client.js';

/** A usage without a schema, for the mechanics of XCAP. */
export const TEST_USAGE = { auid: 'test', mediaType: 'application/test+xml', namespace: 'urn:test' };

async function start(settings) {
  const server = await startServer({ store: ':memory:', port: 0, ...settings });
  return { ...server, ...clientOf(server) };
}

/** A server in this process, with its client, until the current test ends. */
export async function serve(settings = {}) {
  const xdms = await start(settings);
  onTestFinished(() => xdms.close());
  return xdms;
}

/** One server for all the tests of a file or a `describe`; `settings` may be a function. */
export function serveAll(settings = {}) {
  const xdms = {};
  beforeAll(
    async () => void Object.assign(xdms, await start(typeof settings === 'function' ? await settings() : settings)),
  );
  afterAll(() => xdms.close?.());
  return xdms;
}
