// The entry point of the threads that validate documents.
import { workerData } from 'node:worker_threads';
import { answerTask } from '../documents/tasks/work.js';
import { answerCalls } from '../runtime/thread.js';
import type { CheckCall } from './checkers.js';
import { usagesOf, type UsageSettings } from './usages.js';

const usages = new Map(usagesOf(workerData as UsageSettings).map((usage) => [usage.auid, usage]));

answerCalls((call: CheckCall) => {
  if ('fleetTask' in call) return import('../fleet/worker/tasks.js').then((tasks) => tasks.answerFleetCall(call));
  return 'task' in call ? answerTask(call) : usages.get(call.address.auid)?.check?.(call.bytes, call.address);
});
