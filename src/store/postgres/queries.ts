import { inLanes } from '../gather.js';
import { toChange, toDocumentInfo, toRevision, type ChangeRow, type HeadRow, type RevisionRow } from '../rows.js';
import { at, CHANGES_AFTER, HISTORY, MEMBERS, REVISION, searchStatement } from '../statements.js';
import type { Store, StoredDocument } from '../store.js';
import type { Connections } from './connections.js';
import { PATIENT_MS } from './session.js';

type Queries = Pick<Store, 'list' | 'search' | 'history' | 'readRevision' | 'changesAfter' | 'lastSequence'>;

export function createQueries(connections: Connections): Queries {
  const [lookups, searches] = [inLanes(3), inLanes(2)];
  const query = <Row>(sql: string, ...values: unknown[]): Promise<Row[]> =>
    lookups(() => connections.use((session) => session.query<Row>(sql, values)));

  return {
    list: async ({ xui, auid }) => (await query<HeadRow>(MEMBERS, xui, auid)).map(toDocumentInfo),
    async search(search) {
      const { sql, values } = searchStatement(search, 'strpos');
      const rows = await searches(() => connections.use((session) => session.query<HeadRow>(sql, values, PATIENT_MS)));
      return rows.map(toDocumentInfo);
    },
    history: async (address) => (await query<RevisionRow>(HISTORY, ...at(address))).map(toRevision),
    readRevision: async (address, revision) => (await query<StoredDocument>(REVISION, ...at(address), revision))[0],
    changesAfter: async (sequence, limit) => (await query<ChangeRow>(CHANGES_AFTER, sequence, limit)).map(toChange),
    lastSequence: async () => (await query<{ sequence: number }>('SELECT sequence FROM xdms_store'))[0]?.sequence ?? 0,
  };
}
