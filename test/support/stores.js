import pino from 'pino';
import { onTestFinished } from 'vitest';
import { hashOf } from '../../src/store/etag.js';
import { openStore } from '../../src/store/open.js';

/** The store at `location`, until the current test ends or closes it. */
export async function open(location, retention = {}) {
  const store = await openStore(
    location,
    { revisions: 50, changes: 100_000, changesets: 100, ...retention },
    pino({ level: 'silent' }),
  );
  let closed;
  const close = () => (closed ??= store.close());
  onTestFinished(close);
  return { ...store, close };
}

export const at = (xui, name = 'index', auid = 'test') => ({ auid, xui, name });

/** Without `text`, a deletion. */
export function update(address, text, summary = {}) {
  const body = text === undefined ? undefined : Buffer.from(text);
  const content = body && { body, hash: hashOf(body), summary };
  return { address, author: 'tester', action: content ? 'put' : 'delete', content };
}

export const commit = (store, updates) =>
  store.write(
    updates.map(({ address }) => address),
    async () => updates,
  );

export const put = async (store, ...args) => (await commit(store, [update(...args)]))[0];

export const textAt = async (reader, address) => (await reader.read(address))?.body.toString();

/** Adds one to the number in each document, in one write. */
export const increment = (store, addresses) =>
  store.write(addresses, (current) =>
    Promise.all(
      addresses.map(async (address) => update(address, `${Number((await textAt(current, address)) ?? 0) + 1}`)),
    ),
  );

/** Resolves once a write holds the collections. `finish(updates)` lets it commit, and gives its result. */
export async function hold(store, collections) {
  let decide;
  let written;
  await new Promise((holding, reject) => {
    written = store.write(collections, () => new Promise((resolve) => holding((decide = resolve))));
    written.catch(reject);
  });
  return { finish: (updates = []) => (decide(updates), written) };
}

export const times = (length, make) => Array.from({ length }, (_, index) => make(index));
