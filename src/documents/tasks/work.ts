// Where the work on a document's tree is done, so that the thread which answers radios never builds a large one.
import { Conflict, type Problems } from '../../xcap/conflict.js';
import { Refusal, type RefusalKind } from '../../xcap/refusal.js';
import { accessTasks } from './access-tasks.js';
import { masterTasks } from './master-tasks.js';
import { nodeTasks } from './node-tasks.js';
import type { profileTasks } from './profile-tasks.js';
import type { startupTasks } from './startup-tasks.js';

/** What a radio may wait for. For a small document, these are done in place. */
const quickTasks = { ...nodeTasks, ...accessTasks, ...masterTasks };

type Tasks = typeof quickTasks & typeof profileTasks & typeof startupTasks;

export interface TaskCall {
  readonly task: keyof Tasks;
  readonly input: unknown;
}

/** `bytes` is the size of the XML in `input`. It throws what the task throws. */
export type Work = <Name extends keyof Tasks>(
  task: Name,
  input: Parameters<Tasks[Name]>[0],
  bytes: number,
) => Promise<Awaited<ReturnType<Tasks[Name]>>>;

/** Between threads an error loses its class. */
export type TaskAnswer =
  | { readonly result: unknown }
  | { readonly problems: Problems; readonly omitted: number }
  | { readonly kind: RefusalKind; readonly message: string };

// At its densest, this much takes about five milliseconds to scan.
const INLINE_BYTES = 64 << 10;
// Of the work of a check. So a radio's large group does not queue with what operators do to large documents.
const QUICK_SHARE = 1 / 4;

export function createWork(onThread: (call: TaskCall, bytes: number) => Promise<TaskAnswer>): Work {
  const work = async (task: keyof Tasks, input: unknown, bytes: number): Promise<unknown> => {
    if (bytes <= INLINE_BYTES && isQuick(task)) return quickTasks[task](input as never);
    const answer = await onThread({ task, input }, isQuick(task) ? bytes * QUICK_SHARE : bytes);
    if ('result' in answer) return answer.result;
    throw 'kind' in answer ? new Refusal(answer.kind, answer.message) : new Conflict(answer.problems, answer.omitted);
  };
  return work as Work;
}

/** The thread's side. */
export async function answerTask({ task, input }: TaskCall): Promise<TaskAnswer> {
  try {
    if (isQuick(task)) return { result: quickTasks[task](input as never) };
    const { profileTasks } = await import('./profile-tasks.js');
    const { startupTasks } = await import('./startup-tasks.js');
    return { result: await { ...profileTasks, ...startupTasks }[task](input as never) };
  } catch (error) {
    if (error instanceof Conflict) return { problems: error.problems, omitted: error.omitted };
    if (error instanceof Refusal) return { kind: error.kind, message: error.message };
    throw error;
  }
}

const isQuick = (task: string): task is keyof typeof quickTasks => task in quickTasks;
