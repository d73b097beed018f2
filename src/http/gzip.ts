import { promisify } from 'node:util';
import { gzip } from 'node:zlib';

// Below this, the gzip header costs about as much as it saves.
const LEAST_BYTES = 200;

const compress = promisify(gzip);
// Lives as long as the store keeps the body in memory.
const compressed = new WeakMap<Buffer, Promise<Buffer>>();

/** RFC 9110 §12.5.3. Whatever else the header says, the answer is plain: never a 406. */
export function wantsGzip(acceptEncoding: string | undefined, body: Buffer): boolean {
  if (!acceptEncoding || body.length < LEAST_BYTES) return false;
  const weights = new Map(
    acceptEncoding
      .toLowerCase()
      .split(',')
      .map((item) => {
        const [coding = '', weight = 'q=1'] = item.split(';').map((part) => part.trim());
        return [coding, Number(weight.slice('q='.length))];
      }),
  );
  return (weights.get('gzip') ?? weights.get('x-gzip') ?? weights.get('*') ?? 0) > 0;
}

export function gzipped(body: Buffer): Promise<Buffer> {
  let result = compressed.get(body);
  // Copied, because zlib's result is a view of a buffer of 16 KB.
  if (!result) compressed.set(body, (result = compress(body).then((view) => Buffer.from(view))));
  return result;
}
