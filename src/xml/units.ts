import { endianness } from 'node:os';

/** The UTF-16 code units of a text. V8 reads them in less than half the time of `charCodeAt`. */
export type Units = Uint16Array;

const USUAL_LENGTH = 1 << 16;
let usual: Units | undefined;

/** A NUL follows the text. The units are good only until the next call. */
export function unitsOf(text: string): Units {
  const units =
    text.length < USUAL_LENGTH ? (usual ??= new Uint16Array(USUAL_LENGTH)) : new Uint16Array(text.length + 1);
  const bytes = Buffer.from(units.buffer, 0, 2 * text.length);
  bytes.write(text, 'utf16le');
  if (endianness() === 'BE') bytes.swap16();
  units[text.length] = 0;
  return units;
}
