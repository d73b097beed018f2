import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { afterAll, beforeAll } from 'vitest';
import { startCluster } from './postgres-cluster.js';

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

/**
 * PostgreSQL for the tests of a file: that of XDMS_TEST_POSTGRES, or else an embedded one. With `own` it is always an
 * embedded one, which a test may `stop` and `start`. `newStore()` gives the URL of an empty store.
 */
export function usePostgres({ own = false } = {}) {
  const given = own ? undefined : process.env.XDMS_TEST_POSTGRES;
  const schemas = [];
  const postgres = {
    url: given,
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
  beforeAll(async () => void (given || Object.assign(postgres, await startCluster())), 120_000);
  afterAll(async () => {
    if (given && schemas.length > 0) await sql(given, `DROP SCHEMA ${schemas.join()} CASCADE`);
    await postgres.remove?.();
  });
  return postgres;
}
