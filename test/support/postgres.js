import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { afterAll, beforeAll } from 'vitest';
import { needing, needs } from './needs.js';
import { startCluster } from './postgres-cluster.js';
import { findProgram } from './programs.js';

/** Runs SQL over a connection of its own, and gives the rows. */
export async function sql(url, text, values) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** Options of a `describe` whose `beforeAll` uses PostgreSQL. */
export const needingPostgres = () => (process.env.XDMS_TEST_POSTGRES ? {} : needing('initdb'));

/**
 * PostgreSQL for the tests of a file: that of XDMS_TEST_POSTGRES, or else one started from the installed programs. With
 * `own` it is always the latter, which a test may `stop` and `start`. `newStore()` gives the URL of an empty store.
 * Without PostgreSQL, a test is skipped when it asks for either URL.
 */
export function usePostgres({ own = false } = {}) {
  const given = own ? undefined : process.env.XDMS_TEST_POSTGRES;
  const schemas = [];
  let cluster;
  const postgres = {
    get url() {
      return given || (needs('initdb') && cluster.url);
    },
    start: () => cluster.start(),
    stop: (signal) => cluster.stop(signal),
    async newStore(settings = '') {
      const schema = `test_${randomBytes(6).toString('hex')}`;
      await sql(postgres.url, `CREATE SCHEMA ${schema}`);
      schemas.push(schema);
      const url = new URL(postgres.url);
      url.searchParams.set('options', `-c search_path=${schema} ${settings}`.trim());
      url.searchParams.set('application_name', schema);
      return url.href;
    },
  };
  beforeAll(async () => {
    if (!given && findProgram('initdb')) cluster = await startCluster();
  }, 120_000);
  afterAll(async () => {
    if (given && schemas.length > 0) await sql(given, `DROP SCHEMA ${schemas.join()} CASCADE`);
    await cluster?.remove();
  });
  return postgres;
}
