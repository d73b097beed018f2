import { messageOf, StoreUnavailable } from '../../runtime/errors.js';
import { packageFile } from '../../runtime/package-file.js';
import { Thread } from '../../runtime/thread.js';
import type { Address } from '../../xcap/address.js';
import { queriesOn } from '../queries.js';
import type { HeadRow } from '../rows.js';
import type { Sql, SqlValue } from '../sql.js';
import { DIALECT, statementRunner } from '../sqlite/statements.js';
import { at, AT_ADDRESS } from '../statements.js';
import type { Store, StoredDocument } from '../store.js';
import { takeFile } from './file.js';

/** A document as the store has it: without a body if it is deleted, and without a head if the store knows nothing of it. */
export interface Copied {
  readonly address: Address;
  /** `print` differs whenever anything else does. */
  readonly head?: HeadRow & { readonly print: string };
  readonly body?: Uint8Array | undefined;
}

export interface CopyState {
  /** Tells the store's location from any other. */
  readonly source: string;
  /** The store's, in base64. */
  readonly secret: string;
  /** The id of the last change that the copy has; absent while it has to be compared with the store. */
  readonly cursor?: string | undefined;
  /** The copy has every change that was acknowledged before this time; absent until it is whole. */
  readonly confirmed?: number | undefined;
}

export interface CopyUpdate {
  readonly documents?: readonly Copied[];
  readonly state?: CopyState;
}

/** A node's own copy of every current document. */
export interface Copy {
  /** All that the read path asks of a store. */
  readonly reader: Pick<Store, 'read' | 'list' | 'labelled' | 'search' | 'sql'>;
  /** As the last run left it. */
  readonly found: CopyState | undefined;
  apply(update: CopyUpdate): Promise<void>;
  close(): Promise<void>;
}

export async function openCopy(path: string): Promise<Copy> {
  const { database, release } = takeFile(path);
  const thread = new Thread<CopyUpdate | 'close', undefined>(packageFile('dist/store/outage/writer-thread.js'), path);
  const run = statementRunner(database);
  const query = <Row>(sql: string, values?: readonly SqlValue[]): Promise<Row[]> => {
    try {
      return Promise.resolve(run({ sql, values }) as Row[]);
    } catch (error) {
      return Promise.reject(new StoreUnavailable(`The outage copy cannot be read (${messageOf(error)}).`));
    }
  };
  const transact = (): Promise<never> => Promise.reject(new StoreUnavailable('The outage copy can only be read.'));
  const sql: Sql = { dialect: DIALECT, query, scan: query, transact };
  const { list, labelled, search } = queriesOn(sql);
  const read: Store['read'] = async (address) =>
    (await query<StoredDocument>(`SELECT etag, body FROM bodies WHERE ${AT_ADDRESS}`, at(address)))[0];
  const [state] = await query<{ json: string }>('SELECT json FROM state');

  return {
    reader: { read, list, labelled, search, sql },
    found: state && (JSON.parse(state.json) as CopyState),
    apply: (update) => thread.call(update),
    async close() {
      await thread.call('close').catch(() => undefined);
      await thread.close();
      release();
    },
  };
}
