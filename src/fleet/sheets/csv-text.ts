import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { SettingsError } from '../../runtime/errors.js';
import { quote } from '../../xcap/refusal.js';
import { Fault, lineAt, type Remark } from './fault.js';

const SAVE_AS = 'save the sheet as "CSV UTF-8"';
const MOST_BYTES = 128 << 20;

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

/** The text of a CSV file as a spreadsheet saved it, with `\n` between its lines. */
export function decodeCsv(bytes: Buffer, codePage: string | undefined, remark: Remark): string {
  if (codePage !== undefined && !iconv.encodingExists(codePage))
    throw new SettingsError(`--encoding: ${quote(codePage)} is not known. Give one such as windows-1250 or macintosh.`);
  const start = bytes.toString('hex', 0, 4);
  const format = OTHER_FORMATS.find(([hex]) => start.startsWith(hex));
  if (format) throw new Fault(1, `this is ${format[1]}; ${SAVE_AS}, or as .xlsx`);
  if (bytes.length > MOST_BYTES) throw new Fault(1, `a CSV file has at most ${MOST_BYTES} bytes; split it`);

  const marked = MARKS.find(([hex]) => start.startsWith(hex))?.[1];
  const encoding = marked ?? codePage ?? unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? 'UTF-8' : undefined);
  const text = iconv.decode(bytes, encoding ?? 'windows-1252');
  if (text.slice(0, 4096).split('\0').length > 2 || (!encoding && text.includes('\0')))
    throw new Fault(1, `this is a binary file, and not a CSV file; ${SAVE_AS}`);
  if (/^utf-?16/i.test(encoding ?? '') && bytes.length % 2 > 0)
    throw new Fault(lineAt(text, text.length), `the file ends within a UTF-16 character; ${SAVE_AS}`);
  if (!encoding) checkGuess(bytes, text, remark);

  // Joined files leave marks in the middle, and DOS ends a file with Ctrl-Z.
  const plain = text.replace(/\r\r?\n|\r/g, '\n').replace(/^\uFEFF+/gm, '');
  return plain.endsWith('\x1a') ? plain.slice(0, -1) : plain;
}

// A header is mostly ASCII, where every other byte of UTF-16 is zero.
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const start = bytes.subarray(0, 64);
  const isZeroAt = (parity: number): boolean =>
    start.filter((byte, index) => byte === 0 && index % 2 === parity).length > start.length / 4;
  return isZeroAt(1) ? 'UTF-16LE' : isZeroAt(0) ? 'UTF-16BE' : undefined;
}

function checkGuess(bytes: Buffer, text: string, remark: Remark): void {
  const wordAt = (offset: number): string =>
    quote(
      text.slice(Math.max(0, offset - 20), offset).replace(/^[^]*[\s,;"]/, '') +
        text.slice(offset, offset + 20).replace(/[\s,;"][^]*/, ''),
    );
  const cure = `${SAVE_AS}, or name its code page with --encoding`;

  const odd = NOT_WESTERN.exec(text)?.index;
  const inUtf8 = UTF8_LETTER.exec(bytes.toString('latin1'))?.index;
  if (inUtf8 !== undefined) {
    const lossy = bytes.toString();
    const message = `a byte here is not UTF-8, while line ${lineAt(text, inUtf8)} seems to be; ${cure}`;
    throw new Fault(lineAt(lossy, lossy.indexOf('\uFFFD')), message);
  }
  if (odd !== undefined)
    throw new Fault(lineAt(text, odd), `the file is not UTF-8, and Windows-1252 gives ${wordAt(odd)} here; ${cure}`);
  const first = text.search(/\P{ASCII}/u);
  remark(
    lineAt(text, first),
    `the file is not UTF-8 and is read as Windows-1252, giving ${wordAt(first)}; if that is wrong, ${cure}`,
  );
}
