import { deflateRawSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { openTables } from '../../../src/fleet/sheets/open.js';
import { readSheet } from '../../../src/fleet/sheets/sheet.js';
import { partsOf, workbook } from './workbooks.js';

const COLUMNS = new Map([
  ['user', 'user'],
  ['sign', 'sign'],
]);
const HEADER = ['User', 'Sign'];

async function read(bytes) {
  const notes = [];
  const remark = (line, text) => notes.push(`${line}: ${text}`);
  const items = [...readSheet(await openTables(bytes, undefined, remark), COLUMNS, 100, remark).items];
  const [rows, faults] = [items.filter(({ cells }) => cells), items.filter(({ cells }) => !cells)];
  return {
    rows: rows.map(({ line, cells }) => [line, ...cells.values()]),
    faults: faults.map(({ line, message }) => `${line}: ${message}`),
    notes,
  };
}

const withCell = (cell, format) => read(workbook({ Crew: [HEADER, ['a', cell]] }, format ? [format] : []));
const formatted = (number) => `<c s="2"><v>${number}</v></c>`;

it.each([
  ['007', undefined, '007'],
  [' Zoe\u0301 &amp; Co_x000D_\nLtd ', undefined, 'Zoé & Co\nLtd'],
  ['<c><v>12</v></c>', undefined, '12'],
  ['<c><v>4.41632960001E11</v></c>', undefined, '441632960001'],
  ['<c><v>1.1000000000000001</v></c>', undefined, '1.1'],
  ['<c t="b"><v>1</v></c>', undefined, 'TRUE'],
  ['<c t="str"><f>"sip:"&amp;A2</f><v>sip:a</v></c>', undefined, 'sip:a'],
  ['<c t="str"><f>""</f><v></v></c>', undefined, ''],
  ['<c><f t="shared" si="0"/><v>3</v></c>', undefined, '3'],
  ['<c><f>+15550100</f><v>15550100</v></c>', undefined, '+15550100'],
  ['<c t="inlineStr"><is><r><t>a </t></r><r><t><![CDATA[<b>]]></t></r></is></c>', undefined, 'a <b>'],
  [formatted(12), '0.0" days";[Red]0', '12'],
  [formatted(7), '000', '007'],
  [formatted(1234), '000', '1234'],
  [formatted(15550100), '\\+0', '+15550100'],
  [formatted(15550100), '"+"#', '+15550100'],
  [formatted(1632960001), '0####\\ ######', '01632 960001'],
  [formatted(5550100), '[<=9999999]###\\-####;\\(###\\)\\ ###\\-####', '555-0100'],
  [formatted(2025550100), '[<=9999999]###\\-####;\\(###\\)\\ ###\\-####', '(202) 555-0100'],
  [formatted(1200), '#,##0.00', '1200'],
  [formatted(12), 'General', '12'],
  ...['Standard', 'General km', '0 km', '#,##0.00 USD', '0.0 h', '?/? m'].map((code) => [formatted(12), code, '12']),
])('reads %s in the format %s as %j', async (cell, format, text) => {
  expect(await withCell(cell, format)).toEqual({ rows: [[2, 'a', text]], faults: [], notes: [] });
});

it.each([
  [46023, '2026-01-01'],
  [46023.333333333336, '2026-01-01T08:00:00'],
  [0.5, '12:00:00'],
])('reads the date %d as %s, and says so', async (serial, text) => {
  expect(await withCell(`<c s="1"><v>${serial}</v></c>`)).toMatchObject({
    rows: [[2, 'a', text]],
    notes: [expect.stringMatching(/^2: the column "sign" has .* it is a date/)],
  });
});

it.each([
  ['<c t="e"><f>B9</f><v>#REF!</v></c>', /"#REF!": this is a spreadsheet's error/],
  ['<c><f>A1&amp;B1</f><v/></c>', /"=A1&B1": the formula has no saved result/],
  ['<c t="str"><f>A1</f></c>', /the formula has no saved result/],
  ['<c><f>+1-555-100</f><v>-654</v></c>', /taken it for a subtraction/],
  ['<c><v>8.9441000300123405E+18</v></c>', /rounded a long number/],
])('refuses the row with %s', async (cell, message) => {
  expect(await withCell(cell)).toMatchObject({ rows: [], faults: [expect.stringMatching(message)] });
});

it('finds the sheet and the header, counts empty rows, and passes over other columns', async () => {
  const crew = [
    ['Roster'],
    '<row r="3"/>',
    ['', 'Sign', 'Notes', 'User'],
    ['', '7', '<c t="e"><v>#N/A</v></c>', 'a', 'stray'],
  ];
  expect(await read(workbook({ Help: [['Fill in the next sheet']], Blank: [HEADER], Crew: crew }))).toEqual({
    rows: [[5, 'a', '7']],
    faults: [],
    notes: ['4: only the sheet "Crew" is read', '1: skipped as a title above the header'],
  });
});

const changedParts = (sheets, change) => {
  const parts = partsOf(sheets);
  const changes = Object.entries(change((name) => Buffer.from(parts[name]).toString()));
  return Buffer.from(zipSync({ ...parts, ...Object.fromEntries(changes.map(([name, xml]) => [name, strToU8(xml)])) }));
};

it('reads shared texts without their phonetic hints, under any prefix', async () => {
  const file = changedParts({ Crew: [HEADER, ['<c t="s"><v>2</v></c>', '<c t="s"><v>1</v></c>']] }, () => ({
    'xl/sharedStrings.xml':
      '<x:sst xmlns:x="urn:x"><x:si/><x:si><x:t>山田</x:t><x:rPh><x:t>ヤマダ</x:t></x:rPh></x:si><x:si><x:r><x:t>a</x:t></x:r><x:r><x:t>b</x:t></x:r></x:si></x:sst>',
  }));
  expect((await read(file)).rows).toEqual([[2, 'ab', '山田']]);
});

it('reads dates in a format of their own, as text, and counted from 1904', async () => {
  expect((await withCell(formatted(46023), 'dd\\.mm\\.yyyy')).rows).toEqual([[2, 'a', '2026-01-01']]);
  expect((await withCell('<c t="d"><v>2026-01-01T08:00:00</v></c>')).rows).toEqual([[2, 'a', '2026-01-01T08:00:00']]);
  const file = changedParts({ Crew: [HEADER, ['a', '<c s="1"><v>44561</v></c>']] }, (part) => ({
    'xl/workbook.xml': part('xl/workbook.xml').replace('<sheets>', '<workbookPr date1904="1"/><sheets>'),
  }));
  expect((await read(file)).rows).toEqual([[2, 'a', '2026-01-01']]);
});

it.each(['hh:mm:ss.000', 'mm:ss,0', '[h]:mm:ss\\.00', 'h:mm "0"', '[$-F400]h:mm:ss'])(
  'takes %s for a time',
  async (code) => {
    expect((await withCell(formatted(0.5), code)).rows).toEqual([[2, 'a', '12:00:00']]);
  },
);

it.each(['08:00:00', 'T08:00:00', '08:00', '08:00:00.000Z'])('reads %s, a time without a date', async (time) => {
  expect((await withCell(`<c t="d"><v>${time}</v></c>`)).rows).toEqual([[2, 'a', '08:00:00']]);
});

it('passes over the entry that a macro module leaves among the sheets', async () => {
  const withEntry = (state) =>
    changedParts({ Crew: [HEADER, ['a', '1']] }, (part) => ({
      'xl/workbook.xml': part('xl/workbook.xml').replace('</sheets>', `<sheet name="M" state="${state}" r:id=""/>$&`),
    }));
  expect((await read(withEntry('veryHidden'))).rows).toEqual([[2, 'a', '1']]);
  await expect(read(withEntry('visible'))).rejects.toThrow('a sheet is missing');
});

it('reads the same wherever a step of 16 KiB ends', async () => {
  const row = '<row><c t="str"><v>a&amp;é<![CDATA[<b>]]></v></c><c x="1>0" t="b"><v>1</v></c></row>';
  const [name, parts] = ['xl/worksheets/sheet1.xml', partsOf({ Crew: [HEADER, row] })];
  const xml = Buffer.from(parts[name]).toString();
  for (let within = 0; within <= row.length; within++) {
    const padded = xml.replace(row, ' '.repeat((16 << 10) - xml.indexOf(row) - within) + row);
    const file = Buffer.from(zipSync({ ...parts, [name]: strToU8(padded) }, { level: 0 }));
    expect((await read(file)).rows).toEqual([[2, 'a&é<b>', 'TRUE']]);
  }
});

it.each([0, 6])('refuses a workbook packed at level %d in which a bit has flipped', async (level) => {
  const [name, parts] = ['xl/worksheets/sheet1.xml', partsOf({ Crew: [HEADER, ['anna', '1']] })];
  const pack = (xml) => Buffer.from(zipSync({ ...parts, [name]: strToU8(xml) }, { level }));
  const xml = Buffer.from(parts[name]).toString();
  const [file, flipped] = [pack(xml), pack(xml.replace('anna', 'anne'))];
  const checksumIn = (zip) => zip.lastIndexOf(name) - 30;
  file.copy(flipped, checksumIn(flipped), checksumIn(file), checksumIn(file) + 4);
  await expect(read(flipped)).rejects.toThrow('damaged (the checksum of a part is wrong)');
});

const sound = workbook({ Crew: [HEADER, ['a', '1']] });

it.each([
  ['two sheets that fit', workbook({ A: [HEADER, ['a', '1']], B: [HEADER, ['b', '2']] }), /"A" and "B" both fit/],
  ['no cells', workbook({ A: [] }), /the file is empty/],
  ['its end cut off', sound.subarray(0, -30), /damaged \(its end is missing\)/],
  ['another kind of content', Buffer.from(zipSync({ 'content.xml': new Uint8Array(9) })), /no \.xlsx workbook/],
  ['broken XML', workbook({ A: ['<row><c><v>1</c>'] }), /the workbook is damaged/],
  ['a text that is missing', workbook({ A: [['<c t="s"><v>0</v></c>']] }), /a text that is missing/],
  ['an endless text', workbook({ A: [['x'.repeat(2 << 20)]] }), /a text has more than 1048576 characters/],
  ['a row far down', workbook({ A: ['<row r="9999999"/>'] }), /more than 1048576 rows/],
  ['a row with a disguised number', workbook({ A: ['<row r="9e9"/>'] }), /no sound address/],
  ['a row twice', workbook({ A: ['<row r="1"/><row r="1"/>'] }), /damaged \(row 1 is repeated or out of order/],
  ['rows that descend', workbook({ A: ['<row r="3"/><row r="2"/>'] }), /row 2 is repeated or out of order/],
  ['a cell twice', workbook({ A: [['<c r="A1"/>', '<c r="A1"/>']] }), /cell A1 is repeated or out of order/],
  ['cells that descend', workbook({ A: [['<c r="B1"/>', '<c r="A1"/>']] }), /cell A1 is repeated/],
  ['a cell of an earlier row', workbook({ A: [HEADER, ['<c r="A1"/>']] }), /cell A1 is repeated/],
  ['a cell of another row', workbook({ A: ['<row r="1"><c r="A2"/></row>'] }), /cell A2 is repeated/],
  ['cells of two rows in one', workbook({ A: [['<c r="A1"/>', '<c r="B2"/>']] }), /cell B2 is repeated/],
  ['a cell in the last corner', workbook({ A: ['<row><c r="XFD1048576"><v>1</v></c></row>'] }), /spans at most/],
])('refuses a workbook with %s', async (_, bytes, message) => {
  await expect(read(bytes)).rejects.toThrow(message);
});

it('refuses what unpacks past the limit, whatever size its headers state', async () => {
  // Stored as it is, and then marked as deflated: so both headers give the small size as the unpacked one.
  const packed = deflateRawSync(Buffer.alloc(129 << 20), { level: 1 });
  const zip = Buffer.from(zipSync({ 'xl/sharedStrings.xml': [packed, { level: 0 }], ...partsOf({ A: [HEADER] }) }));
  zip.writeUInt16LE(8, 8);
  zip.writeUInt16LE(8, zip.indexOf('504b0102', packed.length, 'hex') + 10);
  expect(zip.readUInt32LE(22)).toBeLessThan(1 << 20);
  await expect(read(zip)).rejects.toThrow('a workbook has at most 134217728 bytes when unpacked');
});
