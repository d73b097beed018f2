import { unpack } from '../store/bodies.js';
import type { PagedBody } from '../store/fleet/paged-bodies.js';
import type { Store } from '../store/store.js';
import type { Address } from '../xcap/address.js';
import { asBuffer } from '../xml/encoding.js';

/** The bytes of a revision, if its page has them. A row from another thread has plain arrays for its buffers. */
export function bodyIn({ body, base, base_body }: PagedBody): Buffer | undefined {
  if (!body || (base !== null && !base_body)) return undefined;
  return unpack({ etag: '', body: asBuffer(body), base_body: base_body && asBuffer(base_body) }).body;
}

/** False if its body is too large for a page. */
export function isInPage({ body_revision, body, base, base_body }: PagedBody): boolean {
  return body_revision === null || (body !== null && (base === null || base_body !== null));
}

/**
 * A page as it is, if it has all its bodies. Otherwise one row at a time, each with its body, so that only one large
 * one is in memory. A revision that has been pruned meanwhile comes without.
 */
export async function* withBodies<Row extends Address & PagedBody>(
  store: Store,
  rows: readonly Row[],
): AsyncGenerator<readonly Row[]> {
  if (rows.every(isInPage)) {
    yield rows;
    return;
  }
  for (const row of rows) {
    const revision = isInPage(row) ? null : row.body_revision;
    if (revision === null) yield [row];
    else yield [{ ...row, body: (await store.readRevision(row, revision))?.body ?? null, base: null, base_body: null }];
  }
}
