import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { decodeFile } from '../../src/xml/transcode.js';

const document = (encoding, text = 'Zoé €') => `<?xml version="1.0" encoding="${encoding}"?>\r\n<a>${text}</a>`;

it.each([
  ['UTF-16', 'utf-16le', true],
  ['UTF-16', 'utf-16be', true],
  ['UTF-16LE', 'utf-16le', false],
  ['UTF-32', 'utf-32le', true],
  ['UTF-32BE', 'utf-32be', false],
  ['windows-1252', 'windows-1252', false],
  ['ISO-8859-15', 'iso-8859-15', false],
  ['ISO-8859-1', 'windows-1252', false],
  // As editors leave them.
  ['UTF-8', 'utf-16le', true],
  ['utf-16', 'utf-8', false],
  ['ISO-8859-1', 'utf-8', true],
])('reads a file that declares %s and is saved as %s (with a mark: %s)', (declared, saved, addBOM) => {
  expect(decodeFile(iconv.encode(document(declared), saved, { addBOM }))).toBe(document('UTF-8'));
});

it('reads a multi-byte code page', () => {
  expect(decodeFile(iconv.encode(document('Shift_JIS', '消防'), 'shift_jis'))).toBe(document('UTF-8', '消防'));
});

it('leaves a UTF-8 file as it is, mark and all', () => {
  expect(decodeFile(Buffer.from(`\uFEFF${document('utf-8')}`))).toBe(`\uFEFF${document('utf-8')}`);
});

it.each([
  ['UTF-8', /not UTF-8/, 2],
  ['US-ASCII', /not US-ASCII/, 2],
  ['X-UNKNOWN', /X-UNKNOWN is not known/, 1],
])('does not guess at Windows-1252 that declares %s', (declared, message, line) => {
  const failure = expect.objectContaining({ message: expect.stringMatching(message), line });
  expect(() => decodeFile(iconv.encode(document(declared), 'windows-1252'))).toThrow(failure);
});
