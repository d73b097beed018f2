import { concatenated, type Sequence } from '../../runtime/sequence.js';
import { collectionPath, documentPath, type Collection } from '../../xcap/address.js';
import { asBuffer } from '../../xml/encoding.js';
import type { BodyCache } from '../body-cache.js';
import type { Collections } from '../collection-map.js';
import { gather } from '../gather.js';
import { etagsByWrite, type Etags } from '../etag.js';
import { UPDATES_PER_PART } from '../parts.js';
import { toDocumentInfo } from '../rows.js';
import type { Reader, Retention, Update } from '../store.js';
import { beginHolding, headIn, type Heads, type Held } from './collection-locks.js';
import { commit } from './commit.js';
import type { Connections } from './connections.js';
import { ABANDONED_MS, PATIENT_MS, type Session } from './session.js';

export interface Write {
  readonly collections: Collections;
  readonly decide: (current: Reader) => Promise<Sequence<Update>>;
}

/** `busy`: a collection is held elsewhere, and `decide` has not been called. */
export type Attempt = { readonly etags: Etags } | { readonly error: unknown } | 'busy';

export interface TransactionParts {
  readonly connections: Connections;
  readonly reader: Reader;
  readonly cache: BodyCache;
  readonly retention: Retention;
}

/** Runs writes to different collections in one transaction. One that `decide` refuses does not stop the others. */
export function transact(parts: TransactionParts, writes: readonly Write[], waitMs: number): Promise<Attempt[]> {
  return parts.connections.use(async (session) => {
    const collections = writes.map((write) => write.collections);
    const held = await beginHolding(session, collections, waitMs);
    if (!held) return writes.map(() => 'busy');
    const current = readerOf(held, parts);
    const decided = await keepingAlive(session, Promise.allSettled(writes.map(async (write) => write.decide(current))));

    const byWrite = decided.map((result): Sequence<Update> => (result.status === 'fulfilled' ? result.value : []));
    const updates = concatenated(byWrite);
    const all = await commit(session, held, updates, parts.retention);
    if (updates.length <= UPDATES_PER_PART) remember(parts.cache, updates, all);
    const etags = etagsByWrite(all, byWrite);
    return decided.map((result, index) =>
      result.status === 'fulfilled' ? { etags: etags[index] ?? [] } : { error: result.reason as unknown },
    );
  });
}

/** What is held cannot change, so most questions need no statement. */
function readerOf(held: Held, { reader, cache }: TransactionParts): Reader {
  const headsAt = gather(async (some: readonly Collection[]) => Array<Heads>(some.length).fill(await held(some)));
  return {
    labelled: (label) => reader.labelled(label),
    async list(collection) {
      const members = (await headsAt(collection)).get(collectionPath(collection))?.filter(({ etag }) => etag);
      return members?.map(toDocumentInfo) ?? reader.list(collection);
    },
    async read(address) {
      const head = headIn(await headsAt(address), address);
      const cached = cache.get(documentPath(address));
      return cached && cached.etag === head?.etag ? cached : reader.read(address);
    },
  };
}

/** Shows the database that a node which validates a long batch is not dead. */
function keepingAlive<Result>(session: Session, work: Promise<Result>): Promise<Result> {
  const signOfLife = (): void => void session.query('SELECT', [], PATIENT_MS).catch(() => session.drop());
  const timer = setInterval(signOfLife, ABANDONED_MS / 5);
  return work.finally(() => clearInterval(timer));
}

/** Saves the next read of a document that was being read. No more than that, since every read is checked. */
function remember(cache: BodyCache, updates: Sequence<Update>, etags: Etags): void {
  let index = 0;
  for (const { address, content } of updates) {
    const [key, etag] = [documentPath(address), etags[index++]];
    if (cache.delete(key) && etag && content) cache.set(key, { etag, body: asBuffer(content.body) });
  }
}
