// The entry point of the thread that commits, so that waiting for the disk never holds up a read.
import { workerData } from 'node:worker_threads';
import { answerCalls } from '../../runtime/thread.js';
import { connect } from './connection.js';
import type { ThreadSetup } from './threads.js';
import { prepareTransactions, type Work } from './transactions.js';

const { path, retention } = workerData as ThreadSetup;
const database = connect(path);
const transact = prepareTransactions(database, retention);

answerCalls((call: Work | 'close') => (call === 'close' ? void database.close() : transact(call)));
