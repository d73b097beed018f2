import type { Policy } from '../access/policy.js';
import type { Store } from '../store/store.js';
import type { TreeLimits } from '../xml/scanner.js';
import type { Recorder } from './delivery/recorder.js';
import type { Rolls } from './groups/rolls.js';
import type { Masters } from './masters.js';
import type { Nodes } from './nodes.js';
import type { Outage } from './outage/reads.js';
import type { Usages } from './usages.js';
import type { Work } from './tasks/work.js';

export interface DocumentLimits extends TreeLimits {
  readonly documentBytes: number;
  readonly documentsPerCollection: number;
}

/** What the read path and the write path work with. */
export interface Context {
  readonly usages: Usages;
  readonly policy: Policy;
  readonly store: Store;
  readonly work: Work;
  readonly nodes: Nodes;
  readonly rolls: Rolls;
  readonly limits: DocumentLimits;
  readonly delivery: Recorder;
  /** Absent without `outageReads`. */
  readonly outage?: Outage | undefined;
  /** Absent without `masterOwner`. */
  readonly masters?: Masters | undefined;
  /** The service configuration answers under the other names that clients use. */
  readonly aliases: boolean;
}
