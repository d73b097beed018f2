import { posix } from 'node:path';
import type { Book } from './cells.js';
import { Fault } from './fault.js';
import type { Format } from './numbers.js';
import { readPart } from './part-xml.js';
import type { Table } from './table.js';
import { damaged, unzipXml, type Part } from './unzip.js';
import { isText, linesOf, withRun } from './worksheet.js';

const MOST_TEXTS = 2_000_000;
// Excel allows 65,490.
const MOST_STYLES = 100_000;
const MOST_SHEETS = 1000;

/** The sheets of an .xlsx file, with each cell as the text that a CSV file would hold. Throws `Fault`. */
export function workbookTables(file: Buffer): Table[] {
  const parts = unzipXml(file);
  if (!parts.has('xl/workbook.xml'))
    throw new Fault(
      1,
      'this is a ZIP archive (or .ods, .xlsb, .numbers), and no .xlsx workbook; save it as .xlsx or CSV',
    );
  const related = relationsOf(parts);
  const partFor = (kind: string): Part | undefined =>
    [...related.values()].find((one) => one.kind === kind)?.part ?? parts.get(`xl/${kind}.xml`);

  const sheets: { sheet: string; part: Part }[] = [];
  let isFrom1904 = false;
  readPart(parts.get('xl/workbook.xml'), {
    open(name, attribute, parent) {
      if (name === 'workbookPr') isFrom1904 ||= /^(?:1|true)$/.test(attribute('date1904') ?? '');
      if (name !== 'sheet' || parent !== 'sheets') return;
      // Excel lists a macro module of an old workbook as a sheet without a part.
      if (attribute('state') === 'veryHidden' && !attribute(':id')) return;
      const { kind, part } = related.get(attribute(':id')) ?? {};
      if (!part) throw damaged('a sheet is missing');
      if (kind === 'worksheet' && sheets.push({ sheet: attribute('name') ?? '', part }) > MOST_SHEETS)
        throw new Fault(1, `a workbook has at most ${MOST_SHEETS} sheets; save the one that is meant by itself`);
    },
  });
  const book: Book = {
    strings: stringsIn(partFor('sharedStrings')),
    formats: formatsIn(partFor('styles')),
    isFrom1904,
  };
  return sheets.map(({ sheet, part }) => ({ sheet, lines: () => linesOf(part, book) }));
}

function relationsOf(parts: ReadonlyMap<string, Part>): Map<string | undefined, { kind: string; part: Part }> {
  const related = new Map<string | undefined, { kind: string; part: Part }>();
  readPart(parts.get('xl/_rels/workbook.xml.rels'), {
    open(_, attribute) {
      const part = parts.get(posix.resolve('/xl', attribute('Target') ?? '').slice(1));
      if (part) related.set(attribute('Id'), { kind: posix.basename(attribute('Type') ?? ''), part });
      if (related.size > parts.size) throw damaged('it names more parts than it has');
    },
  });
  return related;
}

// ECMA-376 §18.4.9
function stringsIn(part: Part | undefined): string[] {
  const strings: string[] = [];
  let runs = '';
  readPart(part, {
    close(name, text, parent) {
      if (isText(name, parent)) runs = withRun(runs, text);
      if (name !== 'si') return;
      if (strings.push(runs) > MOST_TEXTS)
        throw new Fault(1, `a workbook has at most ${MOST_TEXTS} different texts; delete other sheets and columns`);
      runs = '';
    },
  });
  return strings;
}

// ECMA-376 §18.8.10
function formatsIn(part: Part | undefined): Format[] {
  const codes = new Map<number, string | undefined>();
  const ids: number[] = [];
  readPart(part, {
    open(name, attribute, parent) {
      const id = Number(attribute('numFmtId') ?? 0);
      if (name === 'numFmt' && parent === 'numFmts') codes.set(id, attribute('formatCode'));
      if (name === 'xf' && parent === 'cellXfs') ids.push(id);
      if (Math.max(codes.size, ids.length) > MOST_STYLES) throw damaged(`it has more than ${MOST_STYLES} styles`);
    },
  });
  return ids.map((id) => codes.get(id) ?? id);
}
