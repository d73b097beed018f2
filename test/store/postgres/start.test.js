import { describe, expect, it, vi } from 'vitest';
import { cli, serveProcess } from '../../support/cli.js';
import { sql, usePostgres } from '../../support/postgres.js';
import { profile } from '../../support/profiles.js';
import { relayTo } from '../../support/relay.js';
import { at, open, put, textAt, times } from '../../support/stores.js';

const postgres = usePostgres({ own: true });
const withParts = (parts) => Object.assign(new URL(postgres.url), parts).href;

describe('starting on PostgreSQL', () => {
  it('migrates once for nodes that start together, which share one secret', async () => {
    const url = await postgres.newStore('-c default_transaction_isolation=serializable');
    const stores = await Promise.all(times(6, () => open(url.replace('postgres:', 'postgresql:'))));
    const rows = await sql(url, 'SELECT secret FROM xdms_store');
    expect(rows).toHaveLength(1);
    for (const store of stores) expect(await store.secret()).toEqual(rows[0].secret);
  });

  it('refuses a newer store, and stops the nodes that were running on it', async () => {
    const url = await postgres.newStore();
    const store = await open(url);
    await sql(url, 'UPDATE xdms_store SET version = 99');
    await expect(open(url)).rejects.toThrow(/format version 99, which is newer/);
    await vi.waitFor(() => expect(store.ping()).rejects.toThrow('Upgrade this node'), 10_000);
    expect(await sql(url, 'SELECT version FROM xdms_store')).toEqual([{ version: 99 }]);
  });

  it("leaves another program's tables alone", async () => {
    const url = await postgres.newStore();
    await sql(url, 'CREATE TABLE documents (title text)');
    await expect(open(url)).rejects.toThrow(/another program's tables.*"documents"/);
    const tables = await sql(url, 'SELECT tablename FROM pg_tables WHERE schemaname = current_schema()');
    expect(tables).toEqual([{ tablename: 'documents' }]);
  });

  it('refuses a read-only database', async () => {
    await expect(open(await postgres.newStore('-c default_transaction_read_only=on'))).rejects.toThrow('read-only');
  });

  it('refuses an encoding that cannot hold every name, and takes SQL_ASCII', async () => {
    const create = (encoding) =>
      sql(postgres.url, `CREATE DATABASE ${encoding} ENCODING ${encoding} TEMPLATE template0 LOCALE_PROVIDER libc`);
    await create('latin1');
    await expect(open(withParts({ pathname: 'latin1' }))).rejects.toThrow('encoding LATIN1');
    await create('sql_ascii');
    const store = await open(withParts({ pathname: 'sql_ascii' }));
    await put(store, at('é😀'), 'a');
    expect(await store.search({ user: 'É', limit: 9 })).toMatchObject([{ address: at('é😀') }]);
  });

  it.each([
    ['a wrong password', () => withParts({ password: 'hunter2' }), 'password authentication failed'],
    ['an absent database', () => withParts({ pathname: 'absent' }), '"absent" does not exist'],
    ['a bad port', () => 'postgres://xdms:hunter2@127.0.0.1:port/xdms', 'Invalid URL'],
    ['a slash in the password', () => 'postgres://xdms:1/hunter2@127.0.0.1/xdms', '%2F'],
    ['a silent host', () => relayTo(postgres.url).then((relay) => (relay.silence(), relay.url)), 'no answer'],
  ])('exits with the cause, and without the password, for %s', async (_, url, cause) => {
    const { status, stdout, stderr } = await cli(['serve', '--port', '0', '--store', await url()]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
    expect(stdout + stderr).not.toMatch(/hunter2|test-password/);
  });

  it.each([
    ['off', 'on'],
    ['remote_apply', 'remote_apply'],
  ])('commits where synchronous_commit is %s with %s', async (given, used) => {
    const url = await postgres.newStore(`-c synchronous_commit=${given}`);
    const store = await open(url);
    await sql(url, "ALTER TABLE changes ADD level text DEFAULT current_setting('synchronous_commit')");
    await put(store, at('ann'), 'a');
    expect(await sql(url, 'SELECT level FROM changes')).toEqual([{ level: used }]);
  });

  it('stores a write whose author has a NUL in the name', async () => {
    const store = await open(await postgres.newStore());
    const content = { body: Buffer.from('a'), hash: '0', summary: {} };
    await store.write([at('ann')], async () => [{ address: at('ann'), author: 'a\0b', action: 'put', content }]);
    expect(await textAt(store, at('ann'))).toBe('a');
    expect(await store.history(at('ann'))).toMatchObject([{ author: 'a\uFFFDb' }]);
  });

  it.each(['answers', 'is silent'])('ends by itself after SIGTERM while the database %s', async (state) => {
    const relay = await relayTo(await postgres.newStore());
    const xdms = await serveProcess(['--store', relay.url]);
    const { path, xml } = profile('mcptt-rel19');
    expect(await xdms.put(path, xml)).toHaveStatus(201);
    if (state === 'is silent') relay.silence();
    expect(await xdms.stop()).toMatchObject({ status: 0 });
  });
});
