import type { Edit } from '../../documents/edit.js';
import type { Obstacle } from '../job.js';

/** What a change or an undo would do to one document. */
export interface Step {
  readonly edit: Edit & { readonly body: Buffer | undefined };
  /** The findings that it has now; absent if new ones are of no interest. */
  readonly findings?: readonly string[] | undefined;
  /** The preview has a sample of each kind. */
  readonly kind: string;
}

/** The work on one page of documents. */
export interface Planned {
  readonly steps: readonly Step[];
  readonly unchanged: number;
  readonly obstacles: readonly Obstacle[];
}

export interface Plan {
  /** Works from what is stored now, each time that it is called. */
  readonly pages: () => AsyncIterable<Planned>;
  /** The kinds of obstacle that the caller has chosen to override. */
  readonly overrides: readonly Obstacle['kind'][];
  /** What history calls the revisions. */
  readonly action: string;
  readonly message: string;
}
