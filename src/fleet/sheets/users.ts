import { quote } from '../../xcap/refusal.js';
import { asBuffer } from '../../xml/encoding.js';
import { columnKey } from './columns.js';
import { damageIn } from './damage.js';
import { Fault, type Remark } from './fault.js';
import { SEARCHED_LINES, twoSheets } from './header.js';
import { openTables } from './open.js';
import { readSheet, type Row } from './sheet.js';
import { firstLines, type Line, type Table } from './table.js';

// In the order in which they count, where a sheet has several.
const HEADINGS = ['User', 'User ID', 'XUI', 'XUI-URI', 'MCPTT ID', 'MCVideo ID', 'MCData ID', 'SIP URI', 'URI'];
const URI = /^(?:sips?|tel|urn|mailto):\S/i;
const ONE_URI = /^(?:sips?|tel|urn|mailto):[^\s\p{Cf},;|]+(?:;[\w.-]+=[^\s\p{Cf},;|]+)*$/iu;

/**
 * The users in a list, a CSV file or a workbook, each once: those under a heading such as "User" or, without one,
 * those of the only column of URIs. Throws `Fault`, also if there are none, because no selection means everyone.
 */
export async function readUsers(file: Uint8Array, remark: Remark = () => undefined): Promise<string[]> {
  // IDs are nearly always ASCII, so the code page of the names beside them is not guessed at.
  const tables = await openTables(file, asBuffer(file).includes(0) ? undefined : 'UTF-8', remark);
  const starts = tables.flatMap((table) => firstLines(table, SEARCHED_LINES).lines);
  const keys = new Set(starts.flatMap(({ cells }) => cells.map(columnKey)));
  const heading = HEADINGS.find((name) => keys.has(columnKey(name)));
  return [...new Set(heading ? under(heading, tables, remark) : unheaded(tables, remark))];
}

function under(heading: string, tables: readonly Table[], remark: Remark): string[] {
  const key = columnKey(heading);
  const items = [...readSheet(tables, new Map([[key, heading]]), Infinity, remark).items];
  const fault = items.find((item) => item instanceof Fault);
  if (fault) throw fault;
  return items
    .filter((item): item is Row => !(item instanceof Fault))
    .map(({ line, cells }) => {
      const user = cells.get(key) ?? '';
      if (!user) throw new Fault(line, `the column ${quote(heading)} is empty; fill it in, or remove the row`);
      if (/[\s\p{Cf}]/u.test(user)) throw notOneUser(line, user);
      return user;
    });
}

function unheaded(tables: readonly Table[], remark: Remark): string[] {
  const scored = tables.map((table) => ({
    table,
    uris: firstLines(table, SEARCHED_LINES).lines.flatMap(urisIn).length,
  }));
  const [best, second] = scored.filter(({ uris }) => uris > 0).sort((a, b) => b.uris - a.uris);
  if (!best) {
    throw new Fault(1, 'no column is headed "User", and none holds URIs such as sip:name@example.org; list one a line');
  }
  if (second && best.table.sheet !== undefined) throw twoSheets(1, best.table, second.table);

  const { lines, fault } = firstLines(best.table, Infinity);
  if (fault) throw fault;
  const rows = lines.filter(({ cells: [cell = ''] }) => !cell.startsWith('#') || damageIn(cell));
  const first = rows.findIndex(({ cells }) => cells.some((cell) => URI.test(cell)));
  const position = rows[first]?.cells.findIndex((cell) => URI.test(cell)) ?? 0;
  for (const { line, cells } of rows.slice(0, first)) {
    const cell = cells[position] ?? '';
    if (/@|^\+?[\d -]{5,}$/.test(cell) || damageIn(cell.replaceAll('\uFFFD', ''))) throw notOneUser(line, cell);
    remark(line, 'skipped as a title or a header');
  }
  return rows.slice(first).map((row) => {
    const user = rejoined(row, position, best.table);
    const damage = row.doubts?.get(position)?.message ?? damageIn(user);
    if (damage) throw new Fault(row.line, `${quote(user)}: ${damage}`);
    if (!ONE_URI.test(user)) throw notOneUser(row.line, user);
    if (row.cells.filter((cell) => URI.test(cell)).length > 1) {
      throw new Fault(row.line, 'there are several URIs here; list one a line, or head the column of users "User"');
    }
    return user;
  });
}

function urisIn({ cells }: Line): string[] {
  return cells.filter((cell) => ONE_URI.test(cell));
}

// Among semicolons, a URI's parameters have become cells (RFC 3261 §19.1.1).
function rejoined({ cells }: Line, position: number, { delimiter }: Table): string {
  const after = cells.slice(position + 1);
  const end = delimiter === ';' ? [...after, ''].findIndex((cell) => !/^[\w.-]+=\S+$/.test(cell)) : 0;
  return [cells[position] ?? '', ...after.slice(0, end)].join(';');
}

function notOneUser(line: number, cell: string): Fault {
  return new Fault(line, `${quote(cell)} is not one user's URI; correct or remove the row`);
}
