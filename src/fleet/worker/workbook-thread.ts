// The entry point of a thread that gathers the rows of one workbook, and then writes it.
import { answerCalls } from '../../runtime/thread.js';
import { writeSheet } from '../sheets/write.js';

const rows: string[][] = [];

answerCalls((page: string[][] | 'end') => (page === 'end' ? writeSheet('xlsx', rows) : rows.push(...page)));
