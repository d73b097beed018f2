import type { Logger } from 'pino';
import type { Context } from '../documents/context.js';
import { startRechecker, type Rechecker } from './recheck/rechecker.js';
import { fingerprintOf } from './recheck/rules.js';
import { createWorker, type FleetWorker, type IfLarge } from './worker/worker.js';

/** What the work on many documents at once needs. */
export interface Fleet {
  readonly documents: Context;
  readonly worker: FleetWorker;
  readonly rechecker: Rechecker;
  close(): Promise<void>;
}

export interface FleetSettings {
  /** The settings that a document's findings depend on, as JSON. */
  readonly rules: unknown;
  readonly ifLarge: IfLarge;
}

export function startFleet(documents: Context, { rules, ifLarge }: FleetSettings, log: Logger): Fleet {
  const worker = createWorker(ifLarge);
  const rechecker = startRechecker(documents, fingerprintOf(rules), log);
  return {
    documents,
    worker,
    rechecker,
    async close() {
      await Promise.all([rechecker.close(), worker.close()]);
    },
  };
}
