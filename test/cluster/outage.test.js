import { describe, expect, it, vi } from 'vitest';
import { sql, usePostgres } from '../support/postgres.js';
import { changed, profile } from '../support/profiles.js';
import { relayTo } from '../support/relay.js';
import { serve } from '../support/server.js';
import { times } from '../support/stores.js';

const postgres = usePostgres({ own: true });

async function nodeWithProfile(store) {
  const xdms = await serve({ store, logLevel: 'silent' });
  const { path, xml } = profile('mcptt-rel19');
  expect(await xdms.put(path, xml)).toHaveStatus(201);
  expect(await xdms.get(path)).toHaveStatus(200);
  return { xdms, path, xml, edited: changed(xml, '</ProfileName>', ' 2</ProfileName>') };
}

async function expectOutage({ xdms, path, edited }) {
  const requests = [...times(40, () => xdms.get(path)), xdms.put(path, edited), xdms.api('documents')];
  for (const answer of await Promise.all([...requests, xdms.raw('GET', '/readyz')])) {
    expect(answer).toMatchObject({ status: 503, headers: { 'retry-after': '2' } });
    expect(answer.text).not.toContain('127.0.0.1');
  }
  expect(await xdms.raw('GET', '/healthz')).toHaveStatus(200);
}

async function expectRecovery({ xdms, path, xml, edited }) {
  await vi.waitFor(async () => expect(await xdms.raw('GET', '/readyz')).toHaveStatus(200), 20_000);
  expect((await xdms.get(path)).text).toBe(xml);
  expect(await xdms.put(path, edited)).toHaveStatus(200);
}

describe('a node', () => {
  it.each([
    ['is shut down', 'SIGINT'],
    ['has crashed', 'SIGQUIT'],
  ])('answers 503 while the database %s, and recovers by itself', async (_, signal) => {
    const node = await nodeWithProfile(await postgres.newStore());
    await postgres.stop(signal);
    await expectOutage(node).finally(() => postgres.start());
    await expectRecovery(node);
  });

  it('answers 503 while the database is silent, then without asking it, and recovers by itself', async () => {
    const relay = await relayTo(await postgres.newStore());
    const node = await nodeWithProfile(relay.url);
    relay.silence();
    await expectOutage(node);
    expect((await node.xdms.get(node.path)).text).toContain('it does not answer');
    relay.mend();
    await expectRecovery(node);
  });

  it('goes on after its connections are terminated', async () => {
    const store = await postgres.newStore();
    const node = await nodeWithProfile(store);
    const ended = await sql(
      postgres.url,
      'SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE application_name = $1',
      [new URL(store).searchParams.get('application_name')],
    );
    expect(ended.length).toBeGreaterThan(1);
    await expectRecovery(node);
  });

  it.each([
    ['a read', ({ xdms, path }) => xdms.get(path)],
    ['a listing', ({ xdms, path }) => xdms.get(path.replace(/[^/]+$/, ''))],
    ['a search', ({ xdms }) => xdms.api('documents')],
    ['a write', ({ xdms, path, edited }) => xdms.put(path, edited)],
  ])('does not let %s pay for connections that were closed while they were idle', async (_, send) => {
    const relay = await relayTo(await postgres.newStore());
    const node = await nodeWithProfile(relay.url);
    await Promise.all(times(9, () => node.xdms.get(node.path)));
    relay.forget();
    expect(await send(node)).toHaveStatus(200);
  });

  it('says that the outcome is unknown when the answer to a commit is lost', async () => {
    const relay = await relayTo(await postgres.newStore());
    const { xdms, path, edited } = await nodeWithProfile(relay.url);
    relay.loseAnswerTo('COMMIT');
    expect(await xdms.put(path, edited)).toMatchObject({
      status: 503,
      text: expect.stringContaining('outcome is unknown'),
    });
    expect((await xdms.get(path)).text).toBe(edited);
  });
});
