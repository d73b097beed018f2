import pino from 'pino';
import { SettingsError } from '../../runtime/errors.js';
import { takeFromNodes } from '../postgres/exclusive.js';
import { beginMigration, LONG_MS, upgrade } from '../postgres/format.js';
import { pagesOf } from '../postgres/pages.js';
import type { Session } from '../postgres/session.js';
import { connect } from '../postgres/start.js';
import type { Row } from '../sqlite/tables.js';
import type { End, WithEnd } from './end.js';

export const withPostgres: WithEnd = async (url, role, use) => {
  // What `use` throws is the other end's affair, and must not be explained as this one's.
  let work: ReturnType<typeof use> | undefined;
  const { connections } = await connect(url, pino({ level: 'silent' }), async (session) => {
    const stored = await beginMigration(session);
    if (role === 'source' && stored.version === 0) throw new SettingsError('store: the database holds no store.');
    if (stored.version > 0 && (await takeFromNodes(session)))
      throw new SettingsError('store: the database is in use by a server. Stop all its nodes first.');
    await upgrade(session, stored);
    await session.query('SET LOCAL idle_in_transaction_session_timeout = 0');
    await (work = use(endOn(session))).catch(() => undefined);
    session.drop();
  });
  await connections.close();
  return work as ReturnType<typeof use>;
};

function endOn(session: Session): End {
  const run = <Result>(sql: string, values?: unknown[]): Promise<Result[]> => session.query(sql, values, LONG_MS);
  return {
    count: async ({ name }) => (await run<{ count: number }>(`SELECT count(*) FROM ${name}`))[0]?.count ?? 0,
    clear: ({ name }) => run(`DELETE FROM ${name}`),
    pages: (table) => pagesOf(session, table),
    async add({ name }, rows) {
      const json = JSON.stringify(rows.map(withHexadecimal));
      await run(`INSERT INTO ${name} SELECT * FROM json_populate_recordset(NULL::${name}, ?::json)`, [json]);
    },
    async commit() {
      await run('UPDATE xdms_store SET sequence = coalesce((SELECT max(sequence) FROM changes), 0)');
      await run('COMMIT');
    },
  };
}

function withHexadecimal(row: Row): object {
  const entries = Object.entries(row);
  return Object.fromEntries(
    entries.map(([column, value]) => [column, Buffer.isBuffer(value) ? `\\x${value.toString('hex')}` : value]),
  );
}
