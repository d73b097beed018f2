import { hash as digest } from 'node:crypto';

export function hashOf(body: Uint8Array): string {
  return digest('sha256', body).slice(0, 32);
}

/** With the revision in it, an edit and its undoing never look like no change. */
export function etagOf(revision: number, hash: string): string {
  return `${revision}-${hash}`;
}

export function hashIn(etag: string): string {
  return etag.slice(etag.indexOf('-') + 1);
}

export type Etags = readonly (string | undefined)[];

/** Of the tags of a commit that several writes shared, gives each write its own. */
export function etagsByWrite(etags: Etags, writes: readonly { readonly length: number }[]): Etags[] {
  let next = 0;
  return writes.map(({ length }) => etags.slice(next, (next += length)));
}
