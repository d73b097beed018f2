import { crc32 } from 'node:zlib';
import { Inflate } from 'fflate';
import { messageOf } from '../../runtime/errors.js';
import { Fault } from './fault.js';

/** Unpacks a part anew at each call, piece by piece. */
export type Part = () => Iterable<Uint8Array>;

const MOST_UNPACKED_BYTES = 128 << 20;
const MOST_PARTS = 10_000;
// Deflate packs about 1000 to 1 at best, so one step gives 4 MiB at most.
const STEP_BYTES = 4096;
// The end record, and the longest comment that can follow it.
const TAIL_BYTES = 22 + 65_535;
// APPNOTE §4.5.3: the number stands in a ZIP64 record instead.
const ELSEWHERE = 0xffff_ffff;

export const damaged = (cause: string): Fault =>
  new Fault(1, `the workbook is damaged (${cause}); open it in a spreadsheet, and save it again as .xlsx or CSV`);

/** The XML parts of a workbook, by name. It counts the bytes that come out, and believes no size that the file states. */
export function unzipXml(zip: Buffer): Map<string, Part> {
  const parts = new Map<string, Part>();
  let bytes = 0;
  try {
    for (const { name, isStored, packed, checksum } of entriesOf(zip)) {
      if (!/\.(?:xml|rels)$/.test(name)) continue;
      const part: Part = () => (isStored ? [packed] : inflated(packed));
      let sum = 0;
      for (const piece of part()) {
        if ((bytes += piece.length) > MOST_UNPACKED_BYTES)
          throw new Fault(1, `a workbook has at most ${MOST_UNPACKED_BYTES} bytes when unpacked; split it`);
        // zlib starts anew when it is given no memory, which an empty piece may have.
        if (piece.length > 0) sum = crc32(piece, sum);
      }
      if (sum !== checksum) throw damaged('the checksum of a part is wrong');
      parts.set(name.replaceAll('\\', '/'), part);
    }
  } catch (error) {
    if (error instanceof Fault) throw error;
    throw damaged(error instanceof RangeError ? 'its directory points past its end' : messageOf(error));
  }
  return parts;
}

// APPNOTE §4.3.12. fflate reads the directory only to unpack each part whole.
function* entriesOf(zip: Buffer): Generator<{ name: string; isStored: boolean; packed: Buffer; checksum: number }> {
  const end = zip.lastIndexOf('504b0506', undefined, 'hex');
  if (end < Math.max(0, zip.length - TAIL_BYTES) || end + 22 > zip.length) throw damaged('its end is missing');
  const long = (at: number): number => Number(zip.readBigUInt64LE(at));
  const end64 = end >= 20 && zip.readUInt32BE(end - 20) === 0x504b0607 ? long(end - 12) : undefined;
  const count = end64 === undefined ? zip.readUInt16LE(end + 10) : long(end64 + 32);
  if (count > MOST_PARTS) throw new Fault(1, `a workbook has at most ${MOST_PARTS} parts`);

  let at = end64 === undefined ? zip.readUInt32LE(end + 16) : long(end64 + 48);
  for (let index = 0; index < count; index++) {
    if (zip.readUInt32BE(at) !== 0x504b0102) throw damaged('its directory is broken');
    const extras = at + 46 + zip.readUInt16LE(at + 28);
    const comment = extras + zip.readUInt16LE(at + 30);
    let extra = extras;
    while (extra < comment && zip.readUInt16LE(extra) !== 1) extra += 4 + zip.readUInt16LE(extra + 2);
    const [, size = 0, header = 0] = [24, 20, 42]
      .map((field) => zip.readUInt32LE(at + field))
      .map((value) => (value === ELSEWHERE ? long((extra += 8) - 4) : value));
    const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
    const name = zip.toString('utf8', at + 46, extras);
    yield {
      name,
      isStored: zip.readUInt16LE(at + 10) === 0,
      packed: zip.subarray(start, start + size),
      checksum: zip.readUInt32LE(at + 16),
    };
    at = comment + zip.readUInt16LE(at + 32);
  }
}

function* inflated(packed: Buffer): Generator<Uint8Array> {
  const pieces: Uint8Array[] = [];
  const inflate = new Inflate((piece) => pieces.push(piece));
  for (let at = 0; at < packed.length; at += STEP_BYTES) {
    inflate.push(new Uint8Array(packed.subarray(at, at + STEP_BYTES)), at + STEP_BYTES >= packed.length);
    yield* pieces.splice(0);
  }
}
