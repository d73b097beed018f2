import { Unzip, UnzipInflate } from 'fflate';
import { messageOf } from '../../runtime/errors.js';
import { Fault } from './fault.js';

const MOST_UNPACKED_BYTES = 128 << 20;
const MOST_PARTS = 10_000;
// Deflate packs about 1000 to 1 at best, so one step overshoots the limit by 4 MiB at most.
const STEP_BYTES = 4096;
// The end record, and the longest comment that can follow it.
const TAIL_BYTES = 22 + 65_535;

export const damaged = (cause: string): Fault =>
  new Fault(1, `the workbook is damaged (${cause}); open it in a spreadsheet, and save it again as .xlsx or CSV`);

/** The XML parts of a workbook, by name. It counts the bytes that come out, and believes no size that the file states. */
export function unzipXml(zip: Buffer): Map<string, Buffer> {
  const tooLarge = new Fault(1, `a workbook has at most ${MOST_UNPACKED_BYTES} bytes when unpacked; split it`);
  if (zip.length > MOST_UNPACKED_BYTES) throw tooLarge;
  if (!zip.subarray(-TAIL_BYTES).includes('504b0506', 'hex')) throw damaged('its end is missing');

  const parts = new Map<string, Buffer>();
  let [bytes, count] = [0, 0];
  let failure: Fault | undefined;
  const reader = new Unzip((part) => {
    if (++count > MOST_PARTS) failure ??= new Fault(1, `a workbook has at most ${MOST_PARTS} parts`);
    if (failure || !/\.(?:xml|rels)$/.test(part.name)) return;
    const chunks: Uint8Array[] = [];
    part.ondata = (error, chunk, isLast) => {
      if (error) failure ??= damaged(error.message);
      else if ((bytes += chunk.length) > MOST_UNPACKED_BYTES) failure ??= tooLarge;
      else if (chunks.push(chunk) && isLast) parts.set(part.name.replaceAll('\\', '/'), Buffer.concat(chunks));
    };
    part.start();
  });
  reader.register(UnzipInflate);
  try {
    for (let at = 0; at < zip.length && !failure; at += STEP_BYTES) {
      reader.push(new Uint8Array(zip.subarray(at, at + STEP_BYTES)), at + STEP_BYTES >= zip.length);
    }
  } catch (error) {
    failure ??= damaged(messageOf(error));
  }
  if (failure) throw failure;
  return parts;
}
