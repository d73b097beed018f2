// A revision holds its body whole, or as a delta against `base`, the document's last whole one. So any revision is one
// step from a whole body, and a small edit writes a small row.
import { asBuffer } from '../xml/encoding.js';
import { applyDelta, deltaOf } from './delta.js';
import type { StoredDocument } from './store.js';

export interface Base {
  readonly revision: number;
  readonly body: Buffer;
}

export interface Packed {
  readonly body: Uint8Array | null;
  readonly base: number | null;
}

export function pack(body: Uint8Array | undefined, revision: number, base: Base | undefined): Packed {
  if (!body || !base) return { body: body ?? null, base: null };
  const delta = deltaOf(base.body, asBuffer(body));
  // Each delta repeats the edits since the base, so a new base pays once the deltas add up to about a body.
  const isCheaper = delta.length * (revision - base.revision + 1) < body.length;
  return isCheaper ? { body: delta, base: base.revision } : { body, base: null };
}

export interface BodyRow {
  readonly etag: string;
  readonly body: Buffer;
  readonly base_body: Buffer | null;
}

/** The columns of a `BodyRow`, for a row of `revisions` that is called `kept`. */
export const BODY_COLUMNS = `kept.etag, kept.body, CASE WHEN kept.base IS NOT NULL THEN (
  SELECT body FROM revisions WHERE (xui, auid, name, revision) = (kept.xui, kept.auid, kept.name, kept.base)
) END AS base_body`;

export function unpack({ etag, body, base_body: base }: BodyRow): StoredDocument {
  return { etag, body: base ? applyDelta(base, body) : body };
}
