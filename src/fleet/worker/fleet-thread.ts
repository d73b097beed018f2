// The entry point of the fleet's worker thread.
import { answerCalls } from '../../runtime/thread.js';
import { answerFleetCall } from './tasks.js';

answerCalls(answerFleetCall);
