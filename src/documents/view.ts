import { etagOf, hashOf } from '../store/etag.js';
import type { StoredDocument } from '../store/store.js';
import type { Address } from '../xcap/address.js';

/** What one caller gets at one address. */
export interface View extends StoredDocument {
  /** The stored document behind it. */
  readonly source: Address;
  /** When the source is under another address: why it stands in. */
  readonly through?: 'alias' | 'master';
}

/** A line of a listing. */
export interface Entry {
  readonly address: Address;
  readonly etag: string;
  readonly modified: number;
  readonly size: number;
}

/** Text that is not stored. Its tag follows from it alone: every node agrees, and it tells nothing of what is hidden. */
export function composed(text: string): StoredDocument {
  const body = Buffer.from(text);
  return { body, etag: etagOf(0, hashOf(body)) };
}
