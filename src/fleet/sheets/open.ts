import { asBuffer } from '../../xml/encoding.js';
import { decodeCsv } from './csv-text.js';
import { csvTables } from './csv.js';
import type { Remark } from './fault.js';
import type { Table } from './table.js';

/** A list, a CSV file or a workbook, told apart by content. Throws `Fault`. */
export async function openTables(file: Uint8Array, codePage: string | undefined, remark: Remark): Promise<Table[]> {
  const bytes = asBuffer(file);
  if (bytes.toString('hex', 0, 4) !== '504b0304') return csvTables(decodeCsv(bytes, codePage, remark));
  const { workbookTables } = await import('./workbook.js');
  return workbookTables(bytes);
}
