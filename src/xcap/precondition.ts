import { quote, Refusal } from './refusal.js';

/** Entity tags without their quotes, or `*`. A weak tag keeps its `W/`. */
export interface Precondition {
  readonly ifMatch?: readonly string[] | undefined;
  readonly ifNoneMatch?: readonly string[] | undefined;
}

/** Reads the value of If-Match or If-None-Match. A tag copied from a NOTIFY has no quotes, and counts too. */
export function parseTags(value: string | undefined): string[] | undefined {
  if (value === undefined) return undefined;
  if (/^"[\w-]+"$/.test(value)) return [value.slice(1, -1)];
  const tags = Array.from(value.matchAll(/(W\/)?"([^"]*)"|[^\s,]+/g), ([bare, weak = '', tag]) =>
    tag === undefined ? bare : weak + (tag === '*' ? '"*"' : tag),
  );
  if (tags.length > 0) return tags;
  throw new Refusal('malformed', `${quote(value)} is no list of entity tags. Send the ETag as it came, or *.`);
}

/** RFC 9110 §13.1.1, with the strong comparison. `etag` is absent where the document is. */
export function requireMatch({ ifMatch }: Precondition, etag: string | undefined): void {
  if (!ifMatch || (etag !== undefined && (ifMatch.includes(etag) || ifMatch.includes('*')))) return;
  // A proxy that compresses an answer alters its tag: nginx weakens it, and Apache adds to it.
  const altered = etag && ifMatch.find((tag) => [`W/${etag}`, `${etag}-gzip`, `${etag}-br`].includes(tag));
  if (altered) {
    const how = altered.startsWith('W/') ? 'is weak, and a weak tag never matches' : 'has a suffix';
    throw new Refusal(
      'precondition-failed',
      `If-Match failed: the document is as you read it, but the tag ${how}. A proxy that compresses answers does that. Send "${etag}", and turn the proxy's compression off.`,
    );
  }
  const state = etag === undefined ? 'does not exist' : `has changed, and its ETag is now "${etag}"`;
  throw new Refusal('precondition-failed', `If-Match failed: the document ${state}. Read it again.`);
}

/** RFC 9110 §13.1.2, with the weak comparison. */
export function alreadyHas({ ifNoneMatch }: Precondition, etag: string | undefined): boolean {
  return etag !== undefined && !!ifNoneMatch?.some((tag) => tag === etag || tag === '*' || tag === `W/${etag}`);
}

/** RFC 4825 §8.2.6: a write to a node is judged by its document's tag. */
export function requirePrecondition(precondition: Precondition, etag: string | undefined): void {
  requireMatch(precondition, etag);
  if (alreadyHas(precondition, etag)) {
    throw new Refusal(
      'precondition-failed',
      `If-None-Match failed: the document exists, with the ETag "${etag ?? ''}".`,
    );
  }
}
