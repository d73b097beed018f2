import { isUtf8 } from 'node:buffer';
import { XmlError } from './error.js';

const DECLARATION = /^(\uFEFF?<\?xml\s[^>]*?encoding\s*=\s*["'])([^"']*)/;
const USUAL_START = '<?xml version="1.0" encoding="UTF-8"';
const LINE_FEED = 0x0a;

// XML 1.0 appendix F: a byte-order mark, or else the way that "<" is written. The longer signatures come first.
const SIGNATURES: readonly (readonly [hex: string, encoding: string])[] = [
  ['0000feff', 'UTF-32BE'],
  ['fffe0000', 'UTF-32LE'],
  ['0000003c', 'UTF-32BE'],
  ['3c000000', 'UTF-32LE'],
  ['4c6fa794', 'EBCDIC'],
  ['feff', 'UTF-16BE'],
  ['fffe', 'UTF-16LE'],
  ['003c', 'UTF-16BE'],
  ['3c00', 'UTF-16LE'],
];

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function namesUtf8(encoding: string): boolean {
  return /^utf-?8$/i.test(encoding);
}

/** The encoding that a document marks or declares; UTF-8 where it does neither. */
export function encodingOf(bytes: Buffer): string {
  if (bytes.toString('latin1', 0, USUAL_START.length) === USUAL_START) return 'UTF-8';
  const start = bytes.toString('hex', 0, 4);
  const marked = SIGNATURES.find(([hex]) => start.startsWith(hex));
  // A declaration may hold any amount of white space, but no ">".
  const end = bytes.indexOf('>');
  return marked?.[1] ?? DECLARATION.exec(bytes.toString('utf8', 0, end < 0 ? 1024 : end))?.[2] ?? 'UTF-8';
}

/** Makes the declaration of a decoded document, if it names an encoding, name UTF-8. */
export function declaringUtf8(text: string): string {
  return text.replace(DECLARATION, (whole, before: string, name: string) =>
    namesUtf8(name) ? whole : `${before}UTF-8`,
  );
}

/** The text of a document that has to be UTF-8. A byte-order mark stays in it. */
export function utf8Text(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  if (!namesUtf8(encoding)) {
    throw new XmlError('encoding', `the encoding is ${encoding}; save and declare it as UTF-8`);
  }
  if (!isUtf8(bytes)) {
    const message =
      'a byte here is not UTF-8, so this may be a legacy code page such as Windows-1252; save it as UTF-8';
    throw new XmlError('encoding', message, damagedLine(bytes));
  }
  return bytes.toString();
}

// Decoding replaces what is not UTF-8, so the bytes come back the same only up to the first damage.
function damagedLine(bytes: Buffer): number {
  const mended = Buffer.from(bytes.toString());
  let line = 1;
  for (let at = 0; at < bytes.length && bytes[at] === mended[at]; at++) if (bytes[at] === LINE_FEED) line++;
  return line;
}
