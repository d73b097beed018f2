// The entry point of the thread for searches and counts, which can take long.
import { workerData } from 'node:worker_threads';
import Sqlite from 'better-sqlite3';
import { answerCalls } from '../../runtime/thread.js';
import type { Statement } from '../sql.js';
import { statementRunner } from './statements.js';
import type { ThreadSetup } from './threads.js';

const database = new Sqlite((workerData as ThreadSetup).path, { readonly: true });
const run = statementRunner(database);

answerCalls((call: Statement | 'close') => (call === 'close' ? void database.close() : run(call)));
