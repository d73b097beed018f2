import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { expect, it, onTestFinished } from 'vitest';
import { sql, usePostgres } from '../support/postgres.js';
import { profile } from '../support/profiles.js';
import { serve } from '../support/server.js';

const postgres = usePostgres();
// Longer than two of a read's time limits, after each of which it would leave its statement waiting.
const LOCKED_MS = 11_000;

it.each(['documents', 'xdms_store'])(
  'keeps to 18 connections while %s is locked, and says so',
  async (table) => {
    const store = await postgres.newStore();
    const xdms = await serve({ store, logLevel: 'silent' });
    const { path, collection, xml } = profile('mcptt-rel19');
    await xdms.put(path, xml);
    const locker = new pg.Client(store.replace(/application_name=\w+/, 'application_name=locker'));
    await locker.connect();
    onTestFinished(() => locker.end());
    await locker.query(`BEGIN; LOCK ${table}`);

    const [answers, counts] = [[], []];
    const name = new URL(store).searchParams.get('application_name');
    for (const until = Date.now() + LOCKED_MS; Date.now() < until; await sleep(100)) {
      const other = profile('mcptt-rel19');
      answers.push(xdms.get(path), xdms.get(collection), xdms.api('documents'), xdms.put(other.path, other.xml));
      counts.push((await sql(postgres.url, 'SELECT FROM pg_stat_activity WHERE application_name = $1', [name])).length);
    }
    expect(Math.max(...counts)).toBeLessThanOrEqual(18);
    expect(await answers.at(-1)).toMatchObject({ status: 503, text: expect.stringContaining('is locked') });
    expect(await xdms.raw('GET', '/readyz')).toHaveStatus(503);

    await locker.query('COMMIT');
    await Promise.all(answers);
    await expect.poll(async () => (await xdms.get(path)).text, { timeout: 20_000 }).toBe(xml);
  },
  60_000,
);
