import { codeOf } from '../../runtime/errors.js';
import { collectionPath, type Address, type Collection } from '../../xcap/address.js';
import type { HeadRow } from '../rows.js';
import { HEADS } from '../statements.js';
import { columns } from './columns.js';
import { STATES } from './failure.js';
import { inLockOrder } from './lock-order.js';
import { PATIENT_MS, type Session } from './session.js';

/** The documents of collections, deleted ones too, by the collection's path and ordered by name. */
export type Heads = ReadonlyMap<string, readonly HeadRow[]>;

/** Gives the heads of locked collections, and maybe of others. */
export type Held = (collections: readonly Collection[]) => Promise<Heads>;

export function headIn(heads: Heads, address: Address): HeadRow | undefined {
  return heads.get(collectionPath(address))?.find(({ name }) => name === address.name);
}

const ASKED = 'unnest(?::text[], ?::text[]) WITH ORDINALITY AS asked (xui, auid, place)';
// A row that is there is locked and not rewritten.
const LOCK = `
  INSERT INTO collections SELECT xui, auid FROM ${ASKED} ORDER BY place
  ON CONFLICT (xui, auid) DO UPDATE SET auid = excluded.auid WHERE false`;
// A statement of its own, so that it sees what the last holder of the lock committed.
const MEMBERS = `
  SELECT head.* FROM ${ASKED}, LATERAL (${HEADS} WHERE (xui, auid) = (asked.xui, asked.auid) ORDER BY name) AS head`;

const PER_STATEMENT = 500;

/** Begins a transaction that holds the collections; or none, if another holds one for longer than `waitMs`. */
export async function beginHolding(
  session: Session,
  collections: readonly Iterable<Collection>[],
  waitMs: number,
): Promise<Held | undefined> {
  const sorted = await inLockOrder(collections);
  const lock = (start: number): Promise<unknown> =>
    session.query(LOCK, columns(sorted.slice(start, start + PER_STATEMENT), 'xui', 'auid'), PATIENT_MS);
  try {
    const begun = Promise.all([session.query(`BEGIN; SET LOCAL lock_timeout = ${waitMs}`), lock(0)]);
    if (sorted.length <= PER_STATEMENT) {
      const [, heads] = await Promise.all([begun, headsOf(session, sorted)]);
      return () => Promise.resolve(heads);
    }
    await begun;
    for (let start = PER_STATEMENT; start < sorted.length; start += PER_STATEMENT) await lock(start);
    // Those of a large write would fill the memory, so they are read as they are needed.
    sorted.length = 0;
    return (some) => headsOf(session, some);
  } catch (error) {
    if (codeOf(error) !== STATES.lockNotAvailable) throw error;
    await session.query('ROLLBACK');
    return undefined;
  }
}

async function headsOf(session: Session, collections: readonly Collection[]): Promise<Heads> {
  const distinct = new Map(collections.map((collection) => [collectionPath(collection), collection]));
  const heads = new Map<string, HeadRow[]>([...distinct.keys()].map((path) => [path, []]));
  for (const row of await session.query<HeadRow>(MEMBERS, columns([...distinct.values()], 'xui', 'auid'), PATIENT_MS))
    heads.get(collectionPath(row))?.push(row);
  return heads;
}
