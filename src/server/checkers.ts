import { createWork, type TaskAnswer, type TaskCall, type Work } from '../documents/tasks/work.js';
import type { FleetCall } from '../fleet/worker/tasks.js';
import type { IfLarge } from '../fleet/worker/worker.js';
import type { Usage } from '../mc/usage.js';
import type { Verdict } from '../mc/verdict.js';
import { packageFile } from '../runtime/package-file.js';
import { Thread, type ThreadOptions } from '../runtime/thread.js';
import type { Address } from '../xcap/address.js';
import { usagesOf, type UsageSettings } from './usages.js';

export type CheckCall = { readonly bytes: Uint8Array; readonly address: Address } | TaskCall | FleetCall;

export interface Checkers {
  readonly usages: Usage[];
  readonly work: Work;
  readonly ifLarge: IfLarge;
  readonly close: () => Promise<unknown>;
}

// A large document can take seconds, so it has a thread of its own and ordinary writes do not wait for it.
const LARGE_BYTES = 128 << 10;
// A change of the densest document needs 130. Under a limit V8 lets garbage grow by a third, not fourfold.
const HEAP_PER_BYTE = 160;
const IDLE_MS = 5000;

/** The usages of a server, with their checks and the work on trees moved off the thread that answers requests. */
export function startCheckers(settings: UsageSettings): Checkers {
  const start = (options?: ThreadOptions): Thread<CheckCall, unknown> =>
    new Thread(packageFile('dist/server/check-thread.js'), settings, options);
  const heapMb = Math.ceil((HEAP_PER_BYTE * Math.max(settings.limits.documentBytes, 2 << 20)) / 2 ** 20);
  const [ordinary, large] = [start(), start({ heapMb, idleMs: IDLE_MS })];
  const call = <Reply>(request: CheckCall, bytes: number): Promise<Reply> =>
    (bytes > LARGE_BYTES ? large : ordinary).call(request) as Promise<Reply>;
  const check: Usage['check'] = (bytes, address) => call<Verdict>({ bytes, address }, bytes.length);
  return {
    usages: usagesOf(settings).map((usage) => (usage.check ? { ...usage, check } : usage)),
    work: createWork(call<TaskAnswer>),
    ifLarge: (request, bytes) => (bytes > LARGE_BYTES ? large.call(request) : undefined),
    close: () => Promise.all([ordinary.close(), large.close()]),
  };
}
