import iconv from 'iconv-lite';
import { asBuffer, declaringUtf8, encodingOf, namesUtf8, utf8Text } from './encoding.js';
import { XmlError } from './error.js';

/** A file in any encoding that it marks or declares, as UTF-8 text. A UTF-8 file comes back unchanged. */
export function decodeFile(file: Uint8Array | string): string {
  if (typeof file === 'string') return declaringUtf8(file);
  const bytes = asBuffer(file);
  const encoding = encodingOf(bytes);
  if (namesUtf8(encoding)) return utf8Text(bytes);

  // An editor that saves as UTF-8 leaves the declaration as it was, and the bytes are the better witness.
  const hasUtf8Mark = bytes.toString('hex', 0, 3) === 'efbbbf';
  const claimsToBeWide = /^utf-?(16|32)/i.test(encoding) && !bytes.subarray(0, 4).includes(0);
  if (hasUtf8Mark || claimsToBeWide) {
    return utf8Text(Buffer.from(declaringUtf8(bytes.toString('latin1').replace(/^ï»¿/, '')), 'latin1'));
  }

  // As in browsers, ISO-8859-1 is read as Windows-1252: that is what wrote its bytes 0x80 to 0x9F.
  const text = decode(bytes, /^(iso[-_]?8859-1|latin-?1)$/i.test(encoding) ? 'windows-1252' : encoding);
  const damage = /^utf/i.test(encoding) ? -1 : text.indexOf('\uFFFD');
  if (damage >= 0) {
    const line = text.slice(0, damage).split('\n').length;
    throw new XmlError('encoding', `a byte here is not ${encoding}, which the file declares; save it as UTF-8`, line);
  }
  return declaringUtf8(text);
}

function decode(bytes: Buffer, encoding: string): string {
  const name = encoding;
  if (iconv.encodingExists(encoding)) return iconv.decode(bytes, encoding);
  try {
    return new TextDecoder(name).decode(bytes);
  } catch {
    throw new XmlError('encoding', `the encoding ${name} is not known; save the file as UTF-8`);
  }
}
