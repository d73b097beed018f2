import { expect, it } from 'vitest';
import { sql, usePostgres } from '../support/postgres.js';
import { open } from '../support/stores.js';

const postgres = usePostgres();

it('gives every table a key, without which a publication would stop its writes', async () => {
  const url = await postgres.newStore();
  await open(url);
  const tables = await sql(
    url,
    `SELECT relname, EXISTS (SELECT FROM pg_index WHERE indrelid = pg_class.oid AND indisprimary) AS keyed
    FROM pg_class WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace`,
  );
  expect(tables).toContainEqual({ relname: 'xdms_store', keyed: true });
  expect(tables.filter(({ keyed }) => !keyed)).toEqual([]);
});
