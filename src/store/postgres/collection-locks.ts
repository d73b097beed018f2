import { codeOf } from '../../runtime/errors.js';
import { collectionPath, type Address, type Collection } from '../../xcap/address.js';
import type { HeadRow } from '../rows.js';
import { HEADS } from '../statements.js';
import { columns } from './columns.js';
import { STATES } from './failure.js';
import { PATIENT_MS, type Session } from './session.js';

/** The documents of each locked collection, deleted ones too, by the collection's path and ordered by name. */
export type Held = ReadonlyMap<string, readonly HeadRow[]>;

export function headIn(held: Held, address: Address): HeadRow | undefined {
  return held.get(collectionPath(address))?.find(({ name }) => name === address.name);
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
  collections: readonly Collection[],
  waitMs: number,
): Promise<Held | undefined> {
  const byPath = new Map(collections.map((collection) => [collectionPath(collection), collection]));
  // Every node locks in this order, so no two transactions wait for each other.
  const paths = [...byPath.keys()].sort();
  const held = new Map<string, HeadRow[]>(paths.map((path) => [path, []]));
  try {
    let start = 0;
    do {
      const some = paths.slice(start, start + PER_STATEMENT).flatMap((path) => byPath.get(path) ?? []);
      const values = columns(some, 'xui', 'auid');
      const [, , rows] = await Promise.all([
        start === 0 && session.query(`BEGIN; SET LOCAL lock_timeout = ${waitMs}`),
        session.query(LOCK, values, PATIENT_MS),
        session.query<HeadRow>(MEMBERS, values, PATIENT_MS),
      ]);
      for (const row of rows) held.get(collectionPath(row))?.push(row);
    } while ((start += PER_STATEMENT) < paths.length);
    return held;
  } catch (error) {
    if (codeOf(error) !== STATES.lockNotAvailable) throw error;
    await session.query('ROLLBACK');
    return undefined;
  }
}
