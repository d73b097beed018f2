import type { Summary } from '../mc/verdict.js';
import type { Sequence } from '../runtime/sequence.js';
import type { Address, Collection } from '../xcap/address.js';
import type { Collections } from './collection-map.js';
import type { Sql } from './sql.js';

/** A document without its body. Times are milliseconds since 1970, and tags have no quotes. */
export interface DocumentInfo {
  readonly address: Address;
  readonly etag: string;
  readonly modified: number;
  readonly size: number;
  readonly summary: Summary;
}

export interface StoredDocument {
  readonly etag: string;
  readonly body: Buffer;
}

/** One step in a document's history. A deletion has no tag. */
export interface Revision {
  readonly revision: number;
  readonly etag: string | undefined;
  readonly time: number;
  readonly author: string;
  readonly action: string;
}

/** A revision in the feed. Sequence numbers count up by one, in the order in which changes become visible. */
export interface Change extends Revision {
  readonly sequence: number;
  readonly address: Address;
  readonly previousEtag: string | undefined;
}

/** The next revision of a document; without `content`, its deletion. */
export interface Update {
  readonly address: Address;
  readonly author: string;
  readonly action: string;
  readonly content: { readonly body: Uint8Array; readonly hash: string; readonly summary: Summary } | undefined;
  /** The same for all the updates of a write, which is then recorded as a changeset. */
  readonly changeset?: NewChangeset | undefined;
}

export interface NewChangeset {
  /** Chosen by the writer, who finds the changeset's number by it. */
  readonly key: string;
  readonly message: string;
}

/** A new summary of a document, as it stood under this tag. */
export interface Resummary {
  readonly address: Address;
  readonly etag: string;
  readonly summary: Summary;
}

/** Each text given has to occur in its field, whatever its case; `text` may occur in any. */
export interface Search {
  readonly text?: string | undefined;
  readonly user?: string | undefined;
  readonly name?: string | undefined;
  readonly organisation?: string | undefined;
  readonly group?: string | undefined;
  readonly auid?: string | undefined;
  /** Leaves out what names any other organisation, whatever its case. */
  readonly organisations?: readonly string[] | undefined;
  /** Finds deleted documents, as they last were and with an empty tag, instead of existing ones. */
  readonly deleted?: boolean | undefined;
  /** Results are ordered by XUI, AUID and name, and begin after this address. */
  readonly after?: Address | undefined;
  readonly limit: number;
}

export interface Reader {
  read(address: Address): Promise<StoredDocument | undefined>;
  /** Ordered by name. */
  list(collection: Collection): Promise<readonly DocumentInfo[]>;
  /** For a label that few documents have. Ordered by XUI, AUID and name. */
  labelled(label: string): Promise<readonly DocumentInfo[]>;
}

/** How much of the past a store keeps. */
export interface Retention {
  /** Per document. */
  readonly revisions: number;
  /** In the feed. */
  readonly changes: number;
  readonly changesets: number;
}

export interface Store extends Reader {
  /**
   * Calls `decide` once, while no one else on any node writes to `collections`, and commits its updates (at most
   * one per document) all or nothing. Resolves with a tag per update, once they are durable. A large write
   * reads each update from its spool, so a store takes it once and keeps it no longer than it must.
   */
  write(
    collections: Collections,
    decide: (current: Reader) => Promise<Sequence<Update>>,
  ): Promise<readonly (string | undefined)[]>;

  /** Replaces summaries and labels, with no revision. A document that has changed meanwhile is passed over. */
  resummarize(summaries: readonly Resummary[]): Promise<void>;
  readonly sql: Sql;

  search(search: Search): Promise<readonly DocumentInfo[]>;
  /** Newest first. */
  history(address: Address): Promise<readonly Revision[]>;
  /** Absent for a deletion, and for a revision that is not kept. */
  readRevision(address: Address, revision: number): Promise<StoredDocument | undefined>;

  /** The oldest of the kept changes that follow `sequence`. */
  changesAfter(sequence: number, limit: number): Promise<readonly Change[]>;
  /** 0 before the first write. */
  lastSequence(): Promise<number>;
  /** Calls `wake` whenever the feed may have grown, until the function that it returns is called. */
  watch(wake: () => void): () => void;

  /** A random key that all nodes of this store share. */
  secret(): Promise<Buffer>;
  /** True for the first caller with this key, on any node, until `expires`. One `forRead` may be granted in an outage. */
  claim(key: string, expires: number, forRead?: boolean): Promise<boolean>;

  /** Writes a consistent copy, as an SQLite store, to a new file. */
  backup(file: string): Promise<void>;
  /** Rejects if the store cannot be reached. */
  ping(): Promise<void>;
  close(): Promise<void>;
}

export const DISK_FULL = 'The disk of the store is full, and nothing was changed. Free some space.';
