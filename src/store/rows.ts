import type { Summary } from '../mc/verdict.js';
import type { Change, DocumentInfo, Revision } from './store.js';

interface AddressRow {
  readonly xui: string;
  readonly auid: string;
  readonly name: string;
}

/** A document's newest state; without a tag, it is deleted. */
export interface HeadRow extends AddressRow {
  readonly revision: number;
  readonly etag: string | null;
  readonly modified: number;
  readonly size: number;
  readonly summary: string;
}

export interface RevisionRow {
  readonly revision: number;
  readonly etag: string | null;
  readonly time: number;
  readonly author: string;
  readonly action: string;
}

export interface ChangeRow extends AddressRow, RevisionRow {
  readonly sequence: number;
  readonly previous_etag: string | null;
}

export function toDocumentInfo({ auid, xui, name, etag, modified, size, summary }: HeadRow): DocumentInfo {
  return { address: { auid, xui, name }, etag: etag ?? '', modified, size, summary: JSON.parse(summary) as Summary };
}

export function toRevision({ revision, etag, time, author, action }: RevisionRow): Revision {
  return { revision, etag: etag ?? undefined, time, author, action };
}

export function toChange(row: ChangeRow): Change {
  const { sequence, auid, xui, name } = row;
  return { sequence, address: { auid, xui, name }, previousEtag: row.previous_etag ?? undefined, ...toRevision(row) };
}
