import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { readUsers } from '../../../src/fleet/sheets/users.js';
import { workbook } from './workbooks.js';

const [A, B] = ['sip:a@example.org', 'sip:+15550100@example.org;user=phone'];
const read = (file) => readUsers(Buffer.from(file));

it.each([
  ['a list', `${A}\n${B}`],
  [
    'a list with a mark, blank lines, comments and a repeat',
    `\uFEFF# North\r\n ${A} \r\n\r\n#sip:c@x\r\n${B}\r\n${A}\r\n`,
  ],
  ['a list in UTF-16', iconv.encode(`${A}\n${B}\n`, 'utf16')],
  ['a list under an unknown heading', `Radios\n${A}\n${B}`],
  ['a CSV file', `Name,User,Emergency group\nA,${A},sip:g@x\nB,${B},sip:g@x`],
  ['semicolons in another code page', iconv.encode(`Name;MCPTT-ID\nИванов;${A}\nB;"${B}"`, 'cp1251')],
  ['a CSV file without a header', `Alice,${A}\nBob,${B}`],
  ['semicolons without a header', `${A};Alice\n${B};Bob`],
  ['a workbook', workbook({ Crew: [['Crew'], ['Name', 'User ID'], ['A', A], ['B', B]] })],
  ['a workbook without a header', workbook({ Help: [['Read me']], Crew: [[A], [B]] })],
])('reads %s', async (_, file) => expect(await read(file)).toEqual([A, B]));

it('takes any ID under the heading', async () => expect(await read('user\nalice')).toEqual(['alice']));

it.each([
  ['', 1, /none holds URIs/],
  ['User\n', 1, /no rows below the header/],
  ['Name\nAlice', 1, /no column is headed "User"/],
  [`${A}\nbob\n`, 2, /"bob" is not one user's URI/],
  [`bob@example.org\n${A}`, 1, /is not one user's URI/],
  [`${A} sip:b@x\n${A}`, 1, /is not one user's URI/],
  [`${A},sip:g@x`, 1, /several URIs/],
  [`User,Name\n${A},A\n,B`, 3, /"User" is empty/],
  [`User\n${A}\ntel:+1.55501E+10`, 3, /rounded/],
  [`${A}\n#REF!`, 2, /spreadsheet's error/],
  [workbook({ North: [[A]], South: [[B]] }), 1, /both fit/],
])('refuses file %#', async (file, line, message) => {
  await expect(read(file)).rejects.toMatchObject({ line, message: expect.stringMatching(message) });
});
