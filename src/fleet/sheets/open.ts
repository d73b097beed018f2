import { asBuffer } from '../../xml/encoding.js';
import { decodeCsv } from './csv-text.js';
import { csvTables } from './csv.js';
import { Fault, type Remark } from './fault.js';
import { MOST_FILE_BYTES, type Table } from './table.js';

/** A list, a CSV file or a workbook, told apart by content. Throws `Fault`. */
export async function openTables(
  file: Uint8Array,
  codePage: string | undefined,
  remark: Remark,
  mostBytes = MOST_FILE_BYTES,
): Promise<Table[]> {
  const bytes = asBuffer(file);
  if (bytes.toString('hex', 0, 4) !== '504b0304')
    return csvTables(decodeCsv(bytes, codePage, remark, mostBytes), mostBytes);
  if (bytes.length > mostBytes) throw new Fault(1, `a workbook has at most ${mostBytes} bytes; split it`);
  const { workbookTables } = await import('./workbook.js');
  return workbookTables(bytes);
}
