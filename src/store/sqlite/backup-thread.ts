// The entry point of the thread that makes a backup.
import { answerCalls } from '../../runtime/thread.js';
import { copyPages } from './backup.js';

answerCalls(copyPages);
