// The entry point of a thread that turns pages of rows into the bytes of one workbook.
import { answerCalls } from '../../runtime/thread.js';
import { WorkbookWriter } from '../sheets/write-workbook.js';

let writer: WorkbookWriter | undefined;

answerCalls((page: string[][] | 'end') => {
  writer ??= new WorkbookWriter(page === 'end' ? [] : page);
  return page === 'end' ? writer.end() : writer.add(page);
});
