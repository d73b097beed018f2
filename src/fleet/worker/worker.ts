import { packageFile } from '../../runtime/package-file.js';
import { Thread } from '../../runtime/thread.js';
import type { FleetCall, Tasks } from './tasks.js';

const IDLE_MS = 2000;

/** Parses, edits and compares documents away from the thread that answers radios. It starts on first use. */
export interface FleetWorker {
  /** `bytes` is the size of the largest document that the task builds a tree of. */
  call<Name extends keyof Tasks>(
    task: Name,
    input: Parameters<Tasks[Name]>[0],
    bytes?: number,
  ): Promise<ReturnType<Tasks[Name]>>;
  close(): Promise<void>;
}

/** Takes the call if its document is large. All of those share one thread, so that their memory does not add up. */
export type IfLarge = (call: FleetCall, bytes: number) => Promise<unknown> | undefined;

export function createWorker(ifLarge: IfLarge): FleetWorker {
  const file = packageFile('dist/fleet/worker/fleet-thread.js');
  const thread = new Thread<FleetCall, unknown>(file, undefined, { idleMs: IDLE_MS });
  return {
    call: (fleetTask, input, bytes = 0) =>
      (ifLarge({ fleetTask, input }, bytes) ?? thread.call({ fleetTask, input })) as Promise<never>,
    close: () => thread.close(),
  };
}
