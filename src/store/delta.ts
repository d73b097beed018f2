// A delta is a series of steps: a count, that many new bytes, then the offset and length of bytes to take from the base.
// Numbers are in LEB128.

const BLOCK = 16;
const MULTIPLIER = 0x01000193;
const OLDEST_FACTOR = Array.from({ length: BLOCK }).reduce<number>((power) => Math.imul(power, MULTIPLIER), 1);

/** What makes `target` of `base`, in time linear in their sizes. */
export function deltaOf(base: Buffer, target: Buffer): Buffer {
  const parts: Uint8Array[] = [];
  let done = 0;
  const take = (at: number, offset: number, length: number): void => {
    parts.push(numbers(at - done), target.subarray(done, at), numbers(offset, length));
    done = at + length;
  };

  const head = sharedRun(base, 0, target, 0, target.length);
  const tail = sharedEnd(base, target, Math.min(base.length, target.length) - head);
  const end = target.length - tail;
  take(0, 0, head);
  // Most edits are short, and end here.
  if (end - head > 4 * BLOCK) {
    const blocks = indexBlocks(base, head, base.length - tail);
    for (let at = head, rolling = hashAt(target, at); at + BLOCK <= end;) {
      let offset = (blocks[slotOf(rolling, blocks)] ?? 0) - 1;
      const length = offset < 0 ? 0 : sharedRun(base, offset, target, at, end);
      if (length < BLOCK) {
        rolling =
          (Math.imul(rolling, MULTIPLIER) + (target[at + BLOCK] ?? 0) - Math.imul(target[at] ?? 0, OLDEST_FACTOR)) | 0;
        at++;
        continue;
      }
      let start = at;
      for (; start > done && offset > 0 && base[offset - 1] === target[start - 1]; start--) offset--;
      take(start, offset, length + at - start);
      rolling = hashAt(target, (at = done));
    }
  }
  take(end, base.length - tail, tail);
  return Buffer.concat(parts);
}

export function applyDelta(base: Buffer, delta: Buffer): Buffer {
  const parts: Buffer[] = [];
  let at = 0;
  const next = (): number => {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = delta.readUInt8(at++);
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  };
  while (at < delta.length) {
    const count = next();
    parts.push(delta.subarray(at, (at += count)));
    const offset = next();
    parts.push(base.subarray(offset, offset + next()));
  }
  return Buffer.concat(parts);
}

function numbers(...values: number[]): Uint8Array {
  const bytes: number[] = [];
  for (let value of values) {
    for (; value > 127; value >>>= 7) bytes.push((value & 127) | 128);
    bytes.push(value);
  }
  return Uint8Array.from(bytes);
}

// Long runs are compared natively, a stride at a time.
const STRIDE = 512;

function sharedRun(base: Buffer, offset: number, target: Buffer, at: number, end: number): number {
  const most = Math.min(base.length - offset, end - at);
  let length = 0;
  while (length < most && base[offset + length] === target[at + length]) {
    const [from, to] = [++length, length + STRIDE];
    if (from % STRIDE === BLOCK && to <= most && !base.compare(target, at + from, at + to, offset + from, offset + to))
      length = to - 1;
  }
  return length;
}

function sharedEnd(base: Buffer, target: Buffer, most: number): number {
  const [a, b] = [base.length, target.length];
  let length = 0;
  while (
    length + STRIDE <= most &&
    !base.compare(target, b - length - STRIDE, b - length, a - length - STRIDE, a - length)
  )
    length += STRIDE;
  while (length < most && base[a - length - 1] === target[b - length - 1]) length++;
  return length;
}

function hashAt(bytes: Buffer, at: number): number {
  let hash = 0;
  for (let index = at; index < at + BLOCK; index++) hash = (Math.imul(hash, MULTIPLIER) + (bytes[index] ?? 0)) | 0;
  return hash;
}

/** One more than where each block stands first, by its hash. A block that loses its slot is found from its neighbour. */
function indexBlocks(base: Buffer, start: number, end: number): Int32Array {
  const blocks = new Int32Array(2 ** Math.ceil(Math.log2(16 + (4 * (end - start)) / BLOCK)));
  for (let at = end - BLOCK; at >= start; at -= BLOCK) blocks[slotOf(hashAt(base, at), blocks)] = at + 1;
  return blocks;
}

const slotOf = (hash: number, { length }: Int32Array): number =>
  Math.imul(hash, 0x9e3779b1) >>> (Math.clz32(length) + 1);
