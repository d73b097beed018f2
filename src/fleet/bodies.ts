import { unpack } from '../store/bodies.js';
import { asBuffer } from '../xml/encoding.js';

/** The bytes of a revision whose row has come from another thread, which makes plain arrays of its buffers. */
export function bodyIn({ body, base_body: base }: { body: Uint8Array; base_body: Uint8Array | null }): Buffer {
  return unpack({ etag: '', body: asBuffer(body), base_body: base && asBuffer(base) }).body;
}
