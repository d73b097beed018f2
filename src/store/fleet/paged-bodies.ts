import { Clause } from './clause.js';

// A page of larger ones would fill the memory.
const LARGEST = 64 << 10;

/** A revision as it is stored, but without a body or a base that is large. All is null where there is no revision. */
export interface PagedBody {
  readonly body_revision: number | null;
  readonly base: number | null;
  readonly body: Uint8Array | null;
  readonly base_body: Uint8Array | null;
}

/** The columns of a `PagedBody`, for a row of `revisions` that is called `kept`. */
export const PAGED_BODY = new Clause(`kept.revision AS body_revision, kept.base,
  CASE WHEN length(kept.body) <= ${LARGEST} THEN kept.body END AS body,
  CASE WHEN kept.base IS NOT NULL THEN (
    SELECT CASE WHEN length(body) <= ${LARGEST} THEN body END FROM revisions
    WHERE (xui, auid, name, revision) = (kept.xui, kept.auid, kept.name, kept.base)
  ) END AS base_body`);
