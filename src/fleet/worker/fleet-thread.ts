// The entry point of the fleet's worker thread.
import { workerData } from 'node:worker_threads';
import { answerCalls } from '../../runtime/thread.js';
import { difference } from './difference.js';
import { disagreement, type Comparison } from './disagreement.js';
import { editProfiles } from './edit-profiles.js';

const tasks = {
  edit: editProfiles,
  difference,
  disagreement: (comparison: Comparison) => disagreement(comparison, workerData as string[]),
};

export type Tasks = typeof tasks;

answerCalls(({ task, input }: { task: keyof Tasks; input: never }) => tasks[task](input));
