// The entry point of a thread that turns pages of rows into the bytes of one workbook.
import { answerCalls } from '../../runtime/thread.js';
import { WorkbookWriter } from '../sheets/write-workbook.js';

export type WorkbookPage = { readonly rows: readonly (readonly string[])[]; readonly isFirst: boolean } | 'end';

let writer: WorkbookWriter | undefined;

answerCalls((page: WorkbookPage) => {
  if (page !== 'end' && page.isFirst) writer = new WorkbookWriter(page.rows);
  // This thread has taken the place of a dead one, and a workbook begun anew would lack the earlier rows.
  if (!writer) throw new Error('the thread that wrote the workbook ended midway');
  return page === 'end' ? writer.end() : writer.add(page.rows);
});
