import { strToU8, zipSync } from 'fflate';

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** Style 1 is a date. The `formats` are the styles from 2 on. */
export function partsOf(sheets, formats = []) {
  const names = Object.keys(sheets);
  const each = (list, write) => list.map((item, at) => write(item, at + 1)).join('');
  const parts = {
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${each(names, (name, n) => `<sheet name="${name}" sheetId="${n}" r:id="r${n}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each(names, (_, n) => `<Relationship Id="r${n}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${n}.xml"/>`)}</Relationships>`,
    'xl/styles.xml': `<styleSheet ${MAIN}><numFmts>${each(formats, (code, n) => `<numFmt numFmtId="${163 + n}" formatCode='${code.replace('<', '&lt;')}'/>`)}</numFmts><cellStyleXfs><xf numFmtId="0"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/>${each(formats, (_, n) => `<xf numFmtId="${163 + n}"/>`)}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/sheet${at + 1}.xml`,
        `<worksheet ${MAIN}><sheetData>${sheets[name].map(rowOf).join('')}</sheetData></worksheet>`,
      ]),
    ),
  };
  return Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)]));
}

// A row or a cell is its text, or its XML.
function rowOf(cells) {
  const cellOf = (cell) => (cell.startsWith('<c') ? cell : `<c t="inlineStr"><is><t>${cell}</t></is></c>`);
  return typeof cells === 'string' ? cells : `<row>${cells.map(cellOf).join('')}</row>`;
}

/** An .xlsx file with these sheets, by name. */
export const workbook = (sheets, formats) => Buffer.from(zipSync(partsOf(sheets, formats)));
