import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Context } from '../../documents/context.js';
import { servedSince } from '../../documents/served.js';
import type { Address } from '../../xcap/address.js';
import { NAMESPACE } from './diff-document.js';
import type { Mode } from './request.js';
import type { View } from './resources.js';

// Comparing larger documents would keep the thread from validating writes.
const LARGEST_BYTES = 512 << 10;
const CACHE_BYTES = 4 << 20;

/** From one tag of a document to a later one. */
export interface Step {
  readonly previous: string;
  readonly etag: string;
  /** The operations, as markup. */
  readonly patch: string;
}

/** The steps between two tags; nothing where a patch cannot be had, or the document itself is the smaller. */
export type Patches = (
  view: View,
  mode: Mode,
  address: Address,
  tags: readonly [from: string, to: string],
) => Promise<Step[] | undefined>;

export function cachedPatches({ work }: Context): Patches {
  // By the texts themselves, so that no subscriber can get the patch of another's view.
  const cache = new LRUCache<string, Promise<string | undefined>>({ maxSize: CACHE_BYTES });
  const patchBetween = async (before: Buffer, after: Buffer): Promise<string | undefined> => {
    if (Math.max(before.length, after.length) > LARGEST_BYTES) return undefined;
    const key = hash('sha256', before, 'base64') + hash('sha256', after, 'base64');
    let patch = cache.get(key);
    if (!patch) {
      patch = work('patch', { before, after, namespace: NAMESPACE }, before.length + after.length);
      cache.set(key, patch, { size: after.length });
      patch.catch(() => cache.delete(key));
    }
    return patch;
  };

  return async ({ context, caller }, mode, address, [from, to]) => {
    const all = (await servedSince(context, caller, address, from)) ?? [];
    const last = all.findIndex(({ etag }) => etag === to);
    const [first, ...later] = all.filter((_, at) => (mode === 'aggregate' ? at === 0 || at === last : at <= last));
    if (!first || later.length === 0) return undefined;
    const steps: Step[] = [];
    let before = first;
    for (const after of later) {
      // RFC 5875 §4.7: only who asked for `aggregate` may get one patch for several revisions.
      if (mode !== 'aggregate' && parseInt(after.etag, 10) > parseInt(before.etag, 10) + 1) return undefined;
      const patch = await patchBetween(before.body, after.body);
      if (patch === undefined) return undefined;
      steps.push({ previous: before.etag, etag: after.etag, patch });
      before = after;
    }
    const size = steps.reduce((sum, { patch }) => sum + Buffer.byteLength(patch), 0);
    return size < before.body.length ? steps : undefined;
  };
}
