import { packageFile } from '../../runtime/package-file.js';
import { Thread } from '../../runtime/thread.js';
import type { Tasks } from './fleet-thread.js';

/** Parses, edits and compares documents away from the thread that answers radios. It starts on first use. */
export interface FleetWorker {
  call<Name extends keyof Tasks>(task: Name, input: Parameters<Tasks[Name]>[0]): Promise<ReturnType<Tasks[Name]>>;
  close(): Promise<void>;
}

export function createWorker(phoneDomains: readonly string[]): FleetWorker {
  const thread = new Thread<unknown, never>(packageFile('dist/fleet/worker/fleet-thread.js'), phoneDomains);
  return { call: (task, input) => thread.call({ task, input }), close: () => thread.close() };
}
