import { strToU8, Zip, ZipDeflate } from 'fflate';
import { escapeText, isXmlText } from '../../xml/escape.js';
import { lettersOf } from './cells.js';

type Rows = readonly (readonly string[])[];

// Excel calls a workbook with a longer cell damaged.
const CELL_CHARACTERS = 32_767;
const WIDEST_COLUMN = 60;

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const SHEET = 'xl/worksheets/sheet1.xml';
const [TEXT, BOLD_TEXT] = [1, 2];

const typeOf = (part: string, kind: string): string =>
  `<Override PartName="/${part}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`;
const relations = (targets: Readonly<Record<string, string>>): string =>
  `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${Object.entries(targets)
    .map(([kind, target]) => `<Relationship Id="${kind}" Type="${RELATIONS}/${kind}" Target="${target}"/>`)
    .join('')}</Relationships>`;
const font = (weight: string): string => `<font>${weight}<sz val="12"/><name val="Calibri"/></font>`;
const style = (format: number, font: number): string =>
  `<xf numFmtId="${format}" fontId="${font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`;

const OTHER_PARTS: Readonly<Record<string, string>> = {
  '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
${typeOf('xl/workbook.xml', 'sheet.main')}${typeOf(SHEET, 'worksheet')}${typeOf('xl/styles.xml', 'styles')}</Types>`,
  '_rels/.rels': relations({ officeDocument: 'xl/workbook.xml' }),
  'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews>
<sheets><sheet name="Sheet1" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
  'xl/_rels/workbook.xml.rels': relations({ worksheet: 'worksheets/sheet1.xml', styles: 'styles.xml' }),
  // Format 49 is text (ECMA-376 §18.8.30), so a cell also stays text when somebody edits it.
  'xl/styles.xml': `<styleSheet ${MAIN}><fonts count="2">${font('')}${font('<b/>')}</fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="3">${style(0, 0)}${style(49, 0)}${style(49, 1)}</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`,
};

/** Writes an .xlsx file page by page. Every cell is text, and the first row is the header. */
export class WorkbookWriter {
  readonly #ready: Uint8Array[] = [];
  readonly #zip = new Zip((error, bytes) => {
    if (error) throw error;
    this.#ready.push(bytes);
  });
  readonly #sheet: ZipDeflate;
  #rows = 0;

  /** The columns are made wide enough for `sample`. */
  constructor(sample: Rows) {
    for (const [name, xml] of Object.entries(OTHER_PARTS)) this.#begin(name).push(strToU8(DECLARATION + xml), true);
    this.#sheet = this.#begin(SHEET);
    const pane = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
    const views = `<sheetViews><sheetView workbookViewId="0">${pane}</sheetView></sheetViews>`;
    this.#sheet.push(strToU8(`${DECLARATION}<worksheet ${MAIN}>${views}${columnsFor(sample)}<sheetData>`));
  }

  /** Gives the next bytes of the file. */
  add(rows: Rows): Buffer {
    this.#sheet.push(strToU8(rows.map((cells) => rowOf(cells, ++this.#rows)).join('')));
    return Buffer.concat(this.#ready.splice(0));
  }

  /** Gives its last bytes. */
  end(): Buffer {
    this.#sheet.push(strToU8('</sheetData></worksheet>'), true);
    this.#zip.end();
    return Buffer.concat(this.#ready.splice(0));
  }

  #begin(name: string): ZipDeflate {
    const part = new ZipDeflate(name);
    this.#zip.add(part);
    return part;
  }
}

function columnsFor(sample: Rows): string {
  const columns = sample[0]?.map((_, at) => {
    const width = sample.reduce((widest, cells) => Math.max(widest, cells[at]?.length ?? 0), 0) + 2;
    return `<col min="${at + 1}" max="${at + 1}" width="${Math.min(width, WIDEST_COLUMN)}" customWidth="1"/>`;
  });
  return columns?.length ? `<cols>${columns.join('')}</cols>` : '';
}

function rowOf(cells: readonly string[], row: number): string {
  const written = cells.map((cell, at) => {
    const start = `<c r="${lettersOf(at + 1)}${row}" s="${row === 1 ? BOLD_TEXT : TEXT}"`;
    if (!cell) return `${start}/>`;
    const space = /^\s|\s$|\n/.test(cell) ? ' xml:space="preserve"' : '';
    return `${start} t="inlineStr"><is><t${space}>${escapeText(fitted(cell))}</t></is></c>`;
  });
  return `<row r="${row}">${written.join('')}</row>`;
}

function fitted(whole: string): string {
  const cell = isXmlText(whole) ? whole : Array.from(whole).filter(isXmlText).join('');
  const text = cell.length > CELL_CHARACTERS ? `${cell.slice(0, CELL_CHARACTERS - 1).toWellFormed()}…` : cell;
  // ECMA-376 §22.9.2.19: a reader takes _x0041_ for an A.
  return text.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_');
}
