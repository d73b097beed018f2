import fc from 'fast-check';
import { expect, it } from 'vitest';
import { csvTables } from '../../../src/fleet/sheets/csv.js';
import { readSheet } from '../../../src/fleet/sheets/sheet.js';

const COLUMNS = new Map([
  ['user', 'user'],
  ['callsign', 'call sign'],
]);

function read(text, most = 100) {
  const items = [...readSheet(csvTables(Buffer.from(text)), COLUMNS, most, () => undefined).items];
  const [rows, faults] = [items.filter(({ cells }) => cells), items.filter(({ cells }) => !cells)];
  return {
    rows: rows.map(({ line, cells }) => [line, ...cells.values()]),
    faults: faults.map(({ line, message }) => `${line}: ${message}`),
  };
}

it.each([
  ['commas', 'user,call sign\na,007', 2],
  ['semicolons', 'user;notes, if any;call sign\na;x, y, z;007\n', 2],
  ['tabs, and empty cells', '\tuser\t\tcall sign\n\ta\t\t007\n', 2],
  ['a sep= line', 'sep=:\nuser:call sign\na:007', 3],
  ['a sep= line that was saved again', '"sep=;";\nuser;call sign\na;007', 3],
  ['padded headers in any case and order', ' CALL_SIGN\u00A0, "User" \n 007 , "a" ', 2],
  ['a header on two lines', 'user,"Call\nsign"\na,007', 3],
  ['a title and empty rows', 'Roster, north;\nUser\n\n;\nuser;call sign\n ; \n\na;007\n;\n', 8],
  ['a title with quotation marks', '"North" roster\nuser,call sign\na,007', 3],
  ['a delimiter after every row', 'user,call sign\na,007,\n', 2],
  ['empty columns', 'user,call sign,,\na,007,,\n', 2],
  ['text kept by a formula', 'user,call sign\na,="007"', 2],
  ['text kept by an apostrophe', "user,call sign\na,'007", 2],
  ['damage in a column that is not used', 'user,call sign,x,x\na,007,#REF!,1E+10', 2],
])('reads a file with %s', (_, text, line) => {
  expect(read(text)).toEqual({ rows: [[line, 'a', '007']], faults: [] });
});

it('composes accents, and changes no other character', () => {
  expect(read('user,call sign\nZoe\u0301,\uFA19\u00A01').rows).toEqual([[2, 'Zoé', '\uFA19\u00A01']]);
});

it('gives back any quoted text, at the line where its row begins', () => {
  const cell = fc.string({ unit: fc.constantFrom(...',;\t|"\n a<é') }).map((text) => `x${text}x`);
  const property = fc.property(
    fc.array(fc.tuple(cell, cell), { minLength: 1 }),
    fc.constantFrom(...',;\t'),
    (rows, delimiter) => {
      let text = `user${delimiter}call sign\n`;
      const expected = rows.map((cells) => {
        const line = text.split('\n').length;
        text += `${cells.map((value) => `"${value.replaceAll('"', '""')}"`).join(delimiter)}\n`;
        return [line, ...cells];
      });
      expect(read(text)).toEqual({ rows: expected, faults: [] });
    },
  );
  fc.assert(property, { seed: 4180, numRuns: 200 });
});

it.each([
  ['b', /1 cell, and the header names 2 columns/],
  ['b,Smith, John', /3 cells.*quotation marks around a cell that holds ","/],
  ['b,Smith,', /3 cells/],
  ['User,Call Sign', /repeats the header of line 1/],
  ['b,1.55501E+10', /"call sign" has "1.55501E\+10": a spreadsheet has rounded/],
  ['b,"1,55501E+10"', /rounded/],
  ['tel:+1.55501E+10,x', /rounded/],
  ['b,#NAME?', /spreadsheet's error/],
  ['b,M\uFFFDller', /wrong encoding/],
  ['b,MÃ¼ller', /once read as Windows-1252/],
  ['b,x\vy', /XML cannot hold the character U\+000B/],
  ['b,"open\nc,1', /quotation mark here is not closed/],
  ['b,"open\nc,"closed"', /quotation mark here is not closed/],
])('refuses the row %j', (row, message) => {
  const { rows, faults } = read(`user,call sign\na,007\n${row}\n`);
  expect(rows).toEqual([[2, 'a', '007']]);
  expect(faults).toEqual([expect.stringMatching(new RegExp(`^3: .*${message.source}`))]);
});

it('does not take a row that was sorted above the header for a title', () => {
  expect(read('sip:a@example.org,1\nuser,call sign\nb,2').faults).toEqual([
    expect.stringMatching(/^1: .*above the header/),
  ]);
});

it.each([
  ['', /the file is empty/],
  ['user,call sign\n,\n', /no rows below the header/],
  ['Roster\nuser;sign\na;1', /needs the column "call sign", but the header has only "user", "sign"/],
  ['a;1\nb;2', /needs the columns "user", "call sign", but the header has only "a", "1"/],
  ['user,call sign,Call-Sign\na,1,2', /"call sign" twice, in columns 2 and 3/],
  ['"user,call sign\na,1', /quotation mark/],
])('refuses the file %j', (text, message) => expect(() => read(text)).toThrow(message));

it('reads rows across its pages, also one that is longer than a page, at their lines', () => {
  const signs = Array.from({ length: 3000 }, (_, n) => (n === 1500 ? 'é\n'.repeat(20_000) + 'z' : `é\n${n}`));
  const { rows, faults } = read(
    `user,call sign\n${signs.map((sign, n) => `u${n},"${sign}"\n`).join('')}x,"open\n`,
    4000,
  );
  expect(rows).toEqual(signs.map((sign, n) => [2 + 2 * n + (n > 1500 ? 19_999 : 0), `u${n}`, sign]));
  expect(faults).toEqual([expect.stringMatching(/^26001: a quotation mark here is not closed/)]);
});

it.each([
  [','.repeat(16_384), '3: a row has at most 16384 cells; shorten it'],
  ['x'.repeat(5 << 20), '3: a row has at most 4194304 bytes; shorten it'],
])('refuses oversized row %#', (row, fault) => {
  expect(read(`user,call sign\na,1\n${row}\n`)).toEqual({ rows: [[2, 'a', '1']], faults: [fault] });
});
