import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/node';
import { expect, it } from 'vitest';
import { openTables } from '../../../src/fleet/sheets/open.js';
import { WorkbookWriter } from '../../../src/fleet/sheets/write-workbook.js';
import { csvLine, writeSheet } from '../../../src/fleet/sheets/write.js';

it('writes a CSV file that Excel reads as UTF-8', async () => {
  const file = await writeSheet('csv', [
    ['User', 'Name'],
    ['tel:+1-555', 'Müller, "Z"'],
    ['=1+1', ' @a'],
  ]);
  expect(file.toString()).toBe(`\uFEFFUser,Name\r\ntel:+1-555,"Müller, ""Z"""\r\n'=1+1,' @a\r\n`);
});

it('lets no cell begin a formula, by whichever delimiter it is split, and adds only apostrophes', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'=+-@,;\t\r\n" a') });
  const property = fc.property(fc.array(cell, { minLength: 2 }), (cells) => {
    const line = csvLine(cells);
    expect(line).not.toMatch(/(?:^|[,;\t\r\n])["\s]*[=+\-@]/);
    expect(parse(line.replaceAll("'", ''), { record_delimiter: '\r\n' })).toEqual([cells]);
  });
  fc.assert(property, { seed: 1236, numRuns: 300 });
});

it('writes a workbook whose cells are text, and come back as they were', async () => {
  const cells = ['=1+1', '+15550100', '007', '<f>1</f>&', 'a_x0041_b', '山田\n太郎', '2026-01-01'];
  const file = await writeSheet('xlsx', [['Header'], cells, ['a\u0001b', 'x'.repeat(40_000)]]);
  const sheet = strFromU8(unzipSync(file)['xl/worksheets/sheet1.xml']);
  expect(sheet).not.toMatch(/<f\b|<c (?![^>]*t="inlineStr")/);
  const [table] = await openTables(file);
  const [, row, odd] = table.lines();
  expect(row.cells).toEqual(cells);
  expect(odd.cells.slice(0, 2)).toEqual(['ab', `${'x'.repeat(32_766)}…`]);
});

it('gives a workbook out as its pages come in, and another reader gets the rows back', async () => {
  const rows = Array.from({ length: 4000 }, (_, n) => [`sip:u${n}@example.org`, ` <${n}> & é `]);
  const writer = new WorkbookWriter(rows.slice(0, 10));
  const pieces = [writer.add(rows.slice(0, 10)), writer.add(rows.slice(10)), writer.end()];
  expect(pieces[1].length).toBeGreaterThan(pieces[2].length);
  const [{ data }] = await readXlsxFile(Buffer.concat(pieces), { trim: false });
  expect(data).toEqual(rows);
});
