import { documentPath, type Address, type Collection } from '../../xcap/address.js';
import { asBuffer } from '../../xml/encoding.js';
import { createBodyCache } from '../body-cache.js';
import { collectionKey } from '../collection-map.js';
import type { Etags } from '../etag.js';
import { SelectiveCache } from '../selective-cache.js';
import type { DocumentInfo, StoredDocument, Update } from '../store.js';

type Members = readonly DocumentInfo[];

const LIST_BYTES = 8 << 20;

/**
 * No other process writes, so reads may come from memory. While a commit is under way only the database knows the state
 * of its collections, so nothing of them is kept until it is over.
 */
export class ReadCache {
  readonly #bodies = createBodyCache();
  readonly #lists = new SelectiveCache<Members>(LIST_BYTES, (members, key) => 200 + bytesIn(key) + bytesIn(members));
  readonly #committing = new Set<string>();
  /** Of the writes that may touch any collection: how many have begun, and how many ended. */
  readonly #sweeping = { begun: 0, ended: 0 };

  read(address: Address, load: (address: Address) => StoredDocument | undefined): StoredDocument | undefined {
    const key = documentPath(address);
    const cached = this.#bodies.get(key);
    if (cached) return cached;
    const document = load(address);
    if (document && this.#isSettled(address)) this.#bodies.offer(key, document);
    return document;
  }

  list(collection: Collection, load: (collection: Collection) => Members): Members {
    const key = collectionKey(collection);
    const cached = this.#lists.get(key);
    if (cached) return cached;
    const members = load(collection);
    if (this.#isSettled(collection)) this.#lists.offer(key, members);
    return members;
  }

  /** One at a time. What was being read of these documents is brought up to date. */
  async commit(updates: readonly Update[], time: number, commit: () => Promise<Etags>): Promise<Etags> {
    const lists = new Map<string, Members | undefined>();
    const touched = updates.map((update) => {
      const [key, path] = [collectionKey(update.address), documentPath(update.address)];
      if (!lists.has(key)) lists.set(key, this.#lists.peek(key));
      this.#lists.delete(key);
      this.#committing.add(key);
      return { update, key, path, wasRead: this.#bodies.delete(path) };
    });
    const { ended } = this.#sweeping;
    try {
      const etags = await commit();
      if (this.#sweeping.begun > ended) return etags;
      touched.forEach(({ update, key, path, wasRead }, index) => {
        const [etag, { content }, members] = [etags[index], update, lists.get(key)];
        if (wasRead && etag && content) this.#bodies.set(path, { etag, body: asBuffer(content.body) });
        lists.set(key, members && replaced(members, update, etag, time));
      });
      for (const [key, members] of lists) if (members) this.#lists.set(key, members);
      return etags;
    } finally {
      this.#committing.clear();
    }
  }

  /** For a write that may change any summary, or any document. */
  async sweep<Result>(changes: 'summaries' | 'documents', write: () => Promise<Result>): Promise<Result> {
    this.#sweeping.begun++;
    this.#lists.clear();
    if (changes === 'documents') this.#bodies.clear();
    try {
      return await write();
    } finally {
      this.#sweeping.ended++;
    }
  }

  #isSettled(collection: Collection): boolean {
    const { begun, ended } = this.#sweeping;
    return begun === ended && (this.#committing.size === 0 || !this.#committing.has(collectionKey(collection)));
  }
}

/** Nothing for a new name, whose place in the order is the database's to say. */
function replaced(members: Members, update: Update, etag: string | undefined, modified: number): Members | undefined {
  const index = members.findIndex(({ address }) => address.name === update.address.name);
  const [{ address } = {}, { content }] = [members[index], update];
  if (!address || !etag || !content) return undefined;
  return members.with(index, { address, etag, modified, size: content.body.length, summary: content.summary });
}

/** About what V8 needs for a plain value. */
function bytesIn(value: unknown): number {
  if (typeof value === 'string') return 24 + value.length;
  if (typeof value !== 'object' || !value) return 8;
  let bytes = 32;
  if (Array.isArray(value)) for (const item of value) bytes += bytesIn(item);
  else for (const key in value) bytes += bytesIn((value as Record<string, unknown>)[key]);
  return bytes;
}
