import { StoreUnavailable } from '../../runtime/errors.js';
import { summarized } from '../next-revision.js';
import type { Resummary } from '../store.js';
import { beginHolding, headIn } from './collection-locks.js';
import { columns } from './columns.js';
import { RELABEL, relabelValues } from './labels.js';
import { PATIENT_MS, type Session } from './session.js';

const WAIT_MS = 500;
const SET = ['user_key', 'name_key', 'organisation_key', 'group_key', 'summary'] as const;
const UPDATE = `
  UPDATE documents SET ${SET.map((column) => `${column} = given.${column}`).join()}
  FROM unnest(?::text[], ?::text[], ?::text[], ${SET.map(() => '?::text[]').join()}) AS given (xui, auid, name, ${SET.join()})
  WHERE (documents.xui, documents.auid, documents.name) = (given.xui, given.auid, given.name)`;

/** Holds the collections as a write does, since a write works out its labels from the summary that it found. */
export async function resummarize(session: Session, summaries: readonly Resummary[]): Promise<void> {
  const addresses = summaries.map(({ address }) => address);
  const held = await beginHolding(session, [addresses], WAIT_MS);
  if (!held) throw new StoreUnavailable('Another write holds the collection, and nothing was changed. Try again.');
  const heads = await held(addresses);
  const rows = summaries.flatMap(({ address, etag, summary }) => {
    const head = headIn(heads, address);
    return head?.etag === etag ? [summarized(address, summary, head)] : [];
  });
  const labels = relabelValues(rows);
  await session.query(UPDATE, columns(rows, 'xui', 'auid', 'name', ...SET), PATIENT_MS);
  if (labels) await session.query(RELABEL, labels, PATIENT_MS);
  await session.query('COMMIT', undefined, PATIENT_MS);
}
