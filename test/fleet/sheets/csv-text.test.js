import iconv from 'iconv-lite';
import { expect, it, vi } from 'vitest';
import { decodeCsv as decodeToBytes } from '../../../src/fleet/sheets/csv-text.js';

const decodeCsv = (...given) => decodeToBytes(...given).toString();
const TEXT = 'user,name\na,Zoé “Z” Müller äöüß €\n';
const named = (name, encoding) => iconv.encode(`user,name\na,${name}\n`, encoding);

it.each([
  ['utf8', false],
  ['utf8', true],
  ['utf16le', true],
  ['utf16be', true],
  ['utf16le', false],
  ['utf16be', false],
  ['utf32le', true],
])('reads %s (mark: %s) without a remark', (encoding, addBOM) => {
  const remark = vi.fn();
  expect(decodeCsv(iconv.encode(TEXT, encoding, { addBOM }), undefined, remark)).toBe(TEXT);
  expect(remark).not.toHaveBeenCalled();
});

it('remarks on its guess of Windows-1252', () => {
  const remark = vi.fn();
  expect(decodeCsv(iconv.encode(TEXT, 'cp1252'), undefined, remark)).toBe(TEXT);
  expect(remark).toHaveBeenCalledExactlyOnceWith(2, expect.stringContaining('Windows-1252, giving "Zoé"'));
});

it.each(['\r\n', '\r', '\r\r\n'])('takes %j for the end of a line', (end) => {
  expect(decodeCsv(Buffer.from(`${TEXT.replaceAll('\n', end)}\x1a`))).toBe(TEXT);
});

it.each([
  ['Иванов', 'cp1251'],
  ['山田太郎', 'shiftjis'],
  ['Müller', 'macintosh'],
  ['Müller', 'cp850'],
  ['Wałęsa', 'cp1250'],
])('asks for the code page of %s in %s, and then reads it', (name, encoding) => {
  expect(() => decodeCsv(named(name, encoding), undefined, vi.fn())).toThrow(/--encoding/);
  expect(decodeCsv(named(name, encoding), encoding)).toContain(name);
});

it.each([
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 1, /\.xls\)/],
  [Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'), 1, /binary file/],
  [iconv.encode(TEXT, 'utf16').subarray(0, -1), 2, /ends within a UTF-16 character/],
  [Buffer.concat([Buffer.from(TEXT), Buffer.from('b,Zoé', 'latin1')]), 3, /not UTF-8, while line 2/],
])('names what is wrong with file %#', (bytes, line, message) => {
  expect(() => decodeCsv(bytes)).toThrow(expect.objectContaining({ line, message: expect.stringMatching(message) }));
});

it('refuses a code page that it does not know', () => {
  expect(() => decodeCsv(Buffer.from(TEXT), 'ansi')).toThrow(/--encoding: "ansi" is not known/);
});

it.each(['utf8', 'utf16le'])('reads a long file in %s alike wherever its pieces end', (encoding) => {
  for (let shift = 0; shift < 14; shift++) {
    const start = 'x'.repeat(shift);
    const bytes = iconv.encode(start + 'é😀\r\r\n\uFEFFab'.repeat(4000), encoding, { addBOM: true });
    expect(decodeCsv(bytes)).toBe(start + 'é😀\nab'.repeat(4000));
  }
});

it('counts its limit in UTF-8', () => {
  expect(decodeCsv(iconv.encode('x'.repeat(100), 'utf16'), undefined, vi.fn(), 100)).toHaveLength(100);
  expect(() => decodeCsv(Buffer.from('é'.repeat(51), 'latin1'), 'latin1', vi.fn(), 100)).toThrow('at most 100 bytes');
});
