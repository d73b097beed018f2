// The entry point of the thread that commits, so that waiting for the disk never holds up a read.
import { workerData } from 'node:worker_threads';
import { answerCalls } from '../../runtime/thread.js';
import type { Update } from '../store.js';
import { prepareCommit } from './commit.js';
import { connect } from './connection.js';
import type { WriterCall, WriterSetup } from './writer.js';

const { path, retention } = workerData as WriterSetup;
const database = connect(path);
const commit = prepareCommit(database, retention);
const staged: Update[] = [];

answerCalls((call: WriterCall) => {
  if (call === 'close') {
    database.close();
    return [];
  }
  staged.push(...call.updates);
  return call.last ? commit(staged.splice(0)) : [];
});
