// One look at the feed vouches for any number of cached documents, which costs less than a look at the tag of each.
import { documentPath } from '../../xcap/address.js';
import type { BodyCache } from '../body-cache.js';
import { gather } from '../gather.js';
import type { ChangeRow } from '../rows.js';
import type { StoredDocument } from '../store.js';
import type { Connections } from './connections.js';

type Place = Pick<ChangeRow, 'sequence' | 'time' | 'xui' | 'auid' | 'name' | 'etag'>;

const MOST_CHANGES = 200;
const CHANGES = 'SELECT sequence, time, xui, auid, name, etag FROM changes';
const FROM_PLACE = `${CHANGES} WHERE sequence >= ? ORDER BY sequence LIMIT ${MOST_CHANGES}`;
const NEWEST = `${CHANGES} ORDER BY sequence DESC LIMIT 1`;

export interface Freshness {
  /** Gives the function that vouches for a document which a later statement found current, at this end of the feed. */
  beforeRead(): (document: StoredDocument, end: number | null) => void;
  /** Resolves after a look at the feed that began after the call. */
  catchUp(nothing: undefined): Promise<unknown>;
  /** Whether no change up to the last look has replaced this document. */
  holds(document: StoredDocument): boolean;
  /** Whether a look is worth the wait. */
  mayHold(document: StoredDocument): boolean;
}

export function createFreshness(connections: Connections, cache: BodyCache): Freshness {
  let place: Place | undefined;
  let vouched = new WeakSet<StoredDocument>();
  // Read past the place: a restore or a failover could take these back, and no look would show it.
  const ahead = new WeakSet<StoredDocument>();

  const query = (sql: string, ...values: number[]): Promise<Place[]> =>
    connections.use((session) => session.query(sql, values));

  const look = async (): Promise<void> => {
    const [own, ...later] = place ? await query(FROM_PLACE, place.sequence) : [];
    // After a restore or a failover, another change can have the same number.
    if (!own || JSON.stringify(own) !== JSON.stringify(place) || later.length === MOST_CHANGES - 1) {
      [place, vouched] = [undefined, new WeakSet()];
      [place] = await query(NEWEST);
      return;
    }
    for (const change of later) {
      const cached = cache.peek(documentPath(change));
      if (cached) vouched.delete(cached);
    }
    place = later.at(-1) ?? place;
  };

  return {
    beforeRead() {
      const from = place;
      // A look in between may have passed over a change that the statement did not see yet.
      return (document, end) => void (from === place && from?.sequence === end ? vouched : ahead).add(document);
    },
    catchUp: gather((waiting: readonly undefined[]) => look().then(() => waiting), { linger: true }),
    holds: (document) => vouched.has(document),
    mayHold: (document) => !place || vouched.has(document) || ahead.has(document),
  };
}
