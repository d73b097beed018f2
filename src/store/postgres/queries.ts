import { inLanes } from '../gather.js';
import { queriesOn, type Queries } from '../queries.js';
import type { Dialect, Sql, Statement } from '../sql.js';
import type { Store } from '../store.js';
import type { Connections } from './connections.js';
import { createList } from './lists.js';
import { resummarize } from './resummarize.js';
import { PATIENT_MS, type Session } from './session.js';

const DIALECT: Dialect = {
  rows: 'json_array_elements(?::json)',
  position: 'strpos',
  field: (column, name) => `(${column}::json ->> '${name}')`,
};

// Unlike the session's other statements, these have no one plan that is good for all values.
const PLAN_FREELY = { sql: 'SET LOCAL enable_seqscan = on; SET LOCAL plan_cache_mode = force_custom_plan' };
// After a large write, until it has analysed the tables again, PostgreSQL would read and sort them whole for each page.
const PLAN_ALONG_KEYS = {
  sql: ['sort', 'bitmapscan', 'hashjoin', 'mergejoin'].map((step) => `SET LOCAL enable_${step} = off`).join('; '),
};

export function createQueries(connections: Connections): Queries & Pick<Store, 'sql' | 'resummarize' | 'lastSequence'> {
  const [lookups, scans, writes] = [inLanes(2), inLanes(2), inLanes(1)];
  const sql: Sql = {
    dialect: DIALECT,
    query: (text, values = []) => lookups(() => connections.use((session) => session.query(text, values))),
    async scan<Row>(text: string, values: Statement['values'] = [], { alongKeys } = { alongKeys: false }) {
      const statements = [alongKeys ? PLAN_ALONG_KEYS : PLAN_FREELY, { sql: text, values }];
      const [, rows] = await scans(() => connections.use((session) => inTransaction(session, statements)));
      return rows as Row[];
    },
    transact: (statements) => writes(() => connections.use((session) => inTransaction(session, statements))),
  };
  return {
    ...queriesOn(sql),
    list: createList(sql),
    sql,
    resummarize: (summaries) => scans(() => connections.use((session) => resummarize(session, summaries))),
    lastSequence: async () =>
      (await sql.query<{ sequence: number }>('SELECT sequence FROM xdms_store'))[0]?.sequence ?? 0,
  };
}

async function inTransaction(session: Session, statements: readonly Statement[]): Promise<unknown[][]> {
  const run = ({ sql, values }: Statement): Promise<unknown[]> => session.query(sql, values, PATIENT_MS);
  const [, ...results] = await Promise.all([{ sql: 'BEGIN' }, ...statements].map(run));
  // Apart, so that all before it can be repeated if the connection turns out to be dead.
  await run({ sql: 'COMMIT' });
  return results;
}
