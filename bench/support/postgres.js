import pg from 'pg';

/** A superuser on loopback, if there is one. */
export const POSTGRES = process.env.XDMS_TEST_POSTGRES;

/** Calls `work` with the URL of an empty store, which is dropped afterwards. */
export async function withSchema(work) {
  const schema = `bench_${process.pid}`;
  const client = new pg.Client(POSTGRES);
  await client.connect();
  await client.query(`CREATE SCHEMA ${schema}`);
  const url = new URL(POSTGRES);
  url.searchParams.set('options', `-c search_path=${schema}`);
  try {
    await work(url.href);
  } finally {
    await client.query(`DROP SCHEMA ${schema} CASCADE`);
    await client.end();
  }
}
