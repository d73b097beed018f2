// A delta is a series of steps: a count, that many new bytes, then the offset and length of bytes to take from the base.
// Numbers are in LEB128.

const BLOCK = 16;

/** What makes `target` of `base`, in time linear in their sizes. */
export function deltaOf(baseBytes: Buffer, targetBytes: Buffer): Buffer {
  const [base, target] = [viewOf(baseBytes), viewOf(targetBytes)];
  const parts: Uint8Array[] = [];
  let done = 0;
  const take = (at: number, offset: number, length: number): void => {
    parts.push(numbers(at - done), targetBytes.subarray(done, at), numbers(offset, length));
    done = at + length;
  };

  const head = sharedRun(base, 0, target, 0, targetBytes.length);
  const tail = sharedEnd(base, target, Math.min(baseBytes.length, targetBytes.length) - head);
  const end = targetBytes.length - tail;
  take(0, 0, head);
  // Most edits are short, and end here.
  if (end - head > 4 * BLOCK) {
    const blocks = indexBlocks(base, head, baseBytes.length - tail);
    for (let at = head; at + BLOCK <= end;) {
      let offset = (blocks[slotAt(target, at, blocks)] ?? 0) - 1;
      const length = offset < 0 ? 0 : sharedRun(base, offset, target, at, end);
      if (length < BLOCK) {
        at++;
        continue;
      }
      let start = at;
      for (; start > done && offset > 0 && baseBytes[offset - 1] === targetBytes[start - 1]; start--) offset--;
      take(start, offset, length + at - start);
      at = done;
    }
  }
  take(end, baseBytes.length - tail, tail);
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
  return new Uint8Array(bytes);
}

// A view reads four bytes at a time.
const viewOf = ({ buffer, byteOffset, length }: Buffer): DataView => new DataView(buffer, byteOffset, length);

function sharedRun(base: DataView, offset: number, target: DataView, at: number, end: number): number {
  const most = Math.min(base.byteLength - offset, end - at);
  let length = 0;
  while (length + 4 <= most && base.getInt32(offset + length, true) === target.getInt32(at + length, true)) length += 4;
  while (length < most && base.getUint8(offset + length) === target.getUint8(at + length)) length++;
  return length;
}

function sharedEnd(base: DataView, target: DataView, most: number): number {
  const [a, b] = [base.byteLength, target.byteLength];
  let length = 0;
  while (length + 4 <= most && base.getInt32(a - length - 4, true) === target.getInt32(b - length - 4, true))
    length += 4;
  while (length < most && base.getUint8(a - length - 1) === target.getUint8(b - length - 1)) length++;
  return length;
}

/** One more than where each block stands first, by its hash. A block that loses its slot is found from its neighbour. */
function indexBlocks(base: DataView, start: number, end: number): Int32Array {
  const blocks = new Int32Array(2 ** Math.ceil(Math.log2(16 + (4 * (end - start)) / BLOCK)));
  for (let at = end - BLOCK; at >= start; at -= BLOCK) blocks[slotAt(base, at, blocks)] = at + 1;
  return blocks;
}

function slotAt(bytes: DataView, start: number, { length }: Int32Array): number {
  let hash = 0;
  for (let at = start; at < start + BLOCK; at += 4)
    hash = Math.imul(hash ^ (hash >>> 15) ^ bytes.getInt32(at, true), 0x9e3779b1);
  return hash >>> (Math.clz32(length) + 1);
}
