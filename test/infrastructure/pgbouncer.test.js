import { expect, it } from 'vitest';
import { openChanges } from '../support/events.js';
import { sql, usePostgres } from '../support/postgres.js';
import { profile } from '../support/profiles.js';
import { pgbouncer } from '../support/proxies.js';
import { serve } from '../support/server.js';
import { times } from '../support/stores.js';

const postgres = usePostgres({ own: true });

it.each([
  ['transaction', 0],
  ['transaction', 1],
  ['statement', 0],
])('refuses %s mode at the start (server_round_robin=%i), and leaves no trace', async (mode, inTurn) => {
  const store = await pgbouncer(postgres.url, [`pool_mode = ${mode}`, `server_round_robin = ${inTurn}`]);
  await Promise.all(times(3, () => sql(store, 'SELECT pg_sleep(0.1)')));
  await expect(serve({ store })).rejects.toThrow(/pooler in transaction or statement mode.*pool_mode=session/);
  expect(await sql(store, "SELECT current_setting('jit') AS jit, to_regclass('xdms_store') AS store")).toEqual([
    { jit: 'on', store: null },
  ]);
});

it('says how to choose a schema through it', async () => {
  const store = await pgbouncer(await postgres.newStore(), ['pool_mode = session']);
  await expect(serve({ store })).rejects.toThrow(/unsupported startup parameter.*ALTER ROLE/);
});

it('works in session mode, with two nodes', async () => {
  await sql(postgres.url, 'CREATE DATABASE pooled');
  const url = Object.assign(new URL(postgres.url), { pathname: 'pooled' }).href;
  const store = await pgbouncer(url, ['pool_mode = session', 'default_pool_size = 36']);
  const nodes = await Promise.all(times(2, () => serve({ store })));
  const { next } = await openChanges(nodes[0]);
  await next();
  const profiles = times(20, () => profile('mcptt-rel19'));
  for (const answer of await Promise.all(profiles.map(({ path, xml }, n) => nodes[n % 2].put(path, xml))))
    expect(answer).toHaveStatus(201);
  for (const [n, { path, xml }] of profiles.entries()) {
    expect((await nodes[(n + 1) % 2].get(path)).text).toBe(xml);
    expect((await next()).data.sequence).toBe(n + 1);
  }
});
