import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { SettingsError } from '../../runtime/errors.js';
import { quote } from '../../xcap/refusal.js';
import { CR, Fault, LF, lineAt, type Remark } from './fault.js';
import { MOST_FILE_BYTES } from './table.js';

const SAVE_AS = 'save the sheet as "CSV UTF-8"';
// No string holds the whole file, which would take several times its size.
const STEP_BYTES = 32 << 10;
const CTRL_Z = 0x1a;

const OTHER_FORMATS: readonly (readonly [hex: string, what: string])[] = [
  ['d0cf11e0', 'an old Excel workbook (.xls) or one with a password'],
  ['25504446', 'a PDF file'],
  ['1f8b', 'a gzip archive'],
];

// The longer marks come first.
const MARKS: readonly (readonly [hex: string, encoding: string])[] = [
  ['fffe0000', 'UTF-32LE'],
  ['0000feff', 'UTF-32BE'],
  ['efbbbf', 'UTF-8'],
  ['fffe', 'UTF-16LE'],
  ['feff', 'UTF-16BE'],
];

// What Windows-1252 makes of other code pages: no character, a run of rare ones, or a sign within a word.
const NOT_WESTERN =
  /[\uFFFDƒˆ˜]|(?![äöüßÄÖÜæøåÆØÅéèêàçñÉ€£“”„‘’«»–—…]{4})[^\p{ASCII}\s]{4}|\p{L}[‚„†‡‰‹›ŠŒŽŸ³¹¿]\p{Ll}/u;
const UTF8_LETTER = /[\xC3-\xC5][\x80-\xBF]|\xE2\x80[\x80-\xBF]/;

/** The text of a CSV file as a spreadsheet saved it, in UTF-8 and with `\n` between its lines. */
export function decodeCsv(
  bytes: Buffer,
  codePage: string | undefined,
  remark: Remark,
  mostBytes = MOST_FILE_BYTES,
): Buffer {
  if (codePage !== undefined && !iconv.encodingExists(codePage))
    throw new SettingsError(`--encoding: ${quote(codePage)} is not known. Give one such as windows-1250 or macintosh.`);
  const start = bytes.toString('hex', 0, 4);
  const format = OTHER_FORMATS.find(([hex]) => start.startsWith(hex));
  if (format) throw new Fault(1, `this is ${format[1]}; ${SAVE_AS}, or as .xlsx`);

  const marked = MARKS.find(([hex]) => start.startsWith(hex))?.[1];
  const encoding = marked ?? codePage ?? unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? 'UTF-8' : undefined);
  const name = encoding ?? 'windows-1252';
  if (iconv.decode(bytes.subarray(0, 4096), name).split('\0').length > 2 || (!encoding && bytes.includes(0)))
    throw new Fault(1, `this is a binary file, and not a CSV file; ${SAVE_AS}`);
  const text = plainText(bytes, name, mostBytes);
  if (/^utf-?16/i.test(encoding ?? '') && bytes.length % 2 > 0)
    throw new Fault(lineAt(text, text.length), `the file ends within a UTF-16 character; ${SAVE_AS}`);
  if (!encoding) checkGuess(bytes, remark);
  // DOS ends a file with Ctrl-Z.
  return text.at(-1) === CTRL_Z ? text.subarray(0, -1) : text;
}

function plainText(bytes: Buffer, encoding: iconv.Encoding, mostBytes: number): Buffer {
  const decoder = iconv.getDecoder(encoding);
  // Room that is not written to takes no memory.
  const text = Buffer.allocUnsafeSlow(Math.min(4 * bytes.length, mostBytes));
  let [length, held] = [0, ''];
  for (let at = 0; at < bytes.length; at += STEP_BYTES) {
    const isLast = at + STEP_BYTES >= bytes.length;
    const piece = held + decoder.write(bytes.subarray(at, at + STEP_BYTES)) + (isLast ? (decoder.end() ?? '') : '');
    held = isLast ? '' : (/\r\r?$|[\uD800-\uDBFF]$/.exec(piece.slice(-2))?.[0] ?? '');
    const before = length === 0 || text[length - 1] === LF ? '\n' : ' ';
    // Joined files leave marks in the middle.
    const plain = (before + piece.slice(0, piece.length - held.length))
      .replace(/\r\r?\n|\r/g, '\n')
      .replace(/^\uFEFF+/gm, '')
      .slice(1);
    if (length + Buffer.byteLength(plain) > text.length)
      throw new Fault(1, `a CSV file has at most ${mostBytes} bytes, counted as UTF-8; split it`);
    length += text.write(plain, length);
  }
  return text.subarray(0, length);
}

// A header is mostly ASCII, where every other byte of UTF-16 is zero.
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const start = bytes.subarray(0, 64);
  const isZeroAt = (parity: number): boolean =>
    start.filter((byte, index) => byte === 0 && index % 2 === parity).length > start.length / 4;
  return isZeroAt(1) ? 'UTF-16LE' : isZeroAt(0) ? 'UTF-16BE' : undefined;
}

function checkGuess(bytes: Buffer, remark: Remark): void {
  const western = (start: number, end: number): string =>
    iconv.decode(bytes.subarray(Math.max(0, start), end), 'windows-1252');
  const search = (pattern: RegExp, decode = western): number | undefined => {
    for (let at = 0; at < bytes.length; at += STEP_BYTES) {
      const found = decode(at, at + STEP_BYTES + 4).search(pattern);
      if (found >= 0) return at + found;
    }
    return undefined;
  };
  const wordAt = (offset: number): string =>
    quote(
      western(offset - 20, offset).replace(/^[^]*[\s,;"]/, '') +
        western(offset, offset + 20).replace(/[\s,;"][^]*/, ''),
    );
  const cure = `${SAVE_AS}, or name its code page with --encoding`;

  const odd = search(NOT_WESTERN);
  const inUtf8 = search(UTF8_LETTER, (start, end) => bytes.toString('latin1', start, end));
  if (inUtf8 !== undefined) {
    const message = `a byte here is not UTF-8, while line ${lineAt(bytes, inUtf8)} seems to be; ${cure}`;
    throw new Fault(lineAt(bytes, firstLineNotUtf8(bytes)), message);
  }
  if (odd !== undefined)
    throw new Fault(lineAt(bytes, odd), `the file is not UTF-8, and Windows-1252 gives ${wordAt(odd)} here; ${cure}`);
  const first = bytes.findIndex((byte) => byte > 0x7f);
  remark(
    lineAt(bytes, first),
    `the file is not UTF-8 and is read as Windows-1252, giving ${wordAt(first)}; if that is wrong, ${cure}`,
  );
}

function firstLineNotUtf8(bytes: Buffer): number {
  let start = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] !== LF && bytes[at] !== CR) continue;
    if (at > start && !isUtf8(bytes.subarray(start, at))) break;
    start = at + 1;
  }
  return start;
}
