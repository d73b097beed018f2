import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import pg from 'pg';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { BIN } from '../support/cli.js';
import { sql, usePostgres } from '../support/postgres.js';
import { FIXTURES } from '../support/profiles.js';
import { scratchFile } from '../support/scratch.js';
import { open } from '../support/stores.js';

const postgres = usePostgres();
const COPIES = 40_000;
const MULTIPLY = `
  WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < ${COPIES})
  INSERT INTO documents
  SELECT xui || n, auid, name, revision, etag, modified, size, user_key, name_key, organisation_key, group_key, summary
  FROM documents, numbers WHERE name = 'day-shift'`;

async function killWhen(store, isHalfway) {
  const child = spawn(process.execPath, [BIN, 'serve', '--port', '0', '--store', store], { stdio: 'ignore' });
  onTestFinished(() => child.kill('SIGKILL'));
  await vi.waitUntil(isHalfway, { interval: 2, timeout: 25_000 });
  child.kill('SIGKILL');
  await once(child, 'exit');
}

async function expectWhole(location) {
  const store = await open(location);
  const counted = await store.sql.scan('SELECT count(*) AS n FROM labels WHERE label = ?', [
    'group:sip:fire-north@example.org',
  ]);
  expect(counted).toEqual([{ n: COPIES + 1 }]);
  expect(await store.changesAfter(0, 9)).toHaveLength(5);
}

describe(
  'a migration that is killed halfway leaves format 1, and the next start makes it whole',
  { timeout: 90_000 },
  () => {
    it('on SQLite', async () => {
      const file = scratchFile('old.db', readFileSync(`${FIXTURES}/stores/sqlite-1.db`));
      new Sqlite(file).exec(MULTIPLY).close();
      await killWhen(file, () => statSync(`${file}-wal`, { throwIfNoEntry: false })?.size > 100_000);
      const killed = new Sqlite(file);
      expect(killed.pragma('user_version', { simple: true })).toBe(1);
      killed.close();
      await expectWhole(file);
    });

    it('on PostgreSQL', async () => {
      const url = await postgres.newStore();
      await sql(url, `${readFileSync(`${FIXTURES}/stores/postgres-1.sql`)}; ${MULTIPLY}`);
      const watcher = new pg.Client(postgres.url);
      await watcher.connect();
      onTestFinished(() => watcher.end());
      const labelling = "SELECT FROM pg_stat_activity WHERE application_name = $1 AND query LIKE '%INTO labels%'";
      await killWhen(
        url,
        async () => (await watcher.query(labelling, [new URL(url).searchParams.get('application_name')])).rowCount,
      );
      expect(await sql(url, 'SELECT version FROM xdms_store')).toEqual([{ version: 1 }]);
      await expectWhole(url);
    });
  },
);
