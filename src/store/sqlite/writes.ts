import { inLanes } from '../gather.js';
import { groupCommit, type Etags } from '../group-commit.js';
import { partsOf } from '../parts.js';
import type { Store, Update } from '../store.js';
import type { Lane } from './threads.js';
import type { Work } from './transactions.js';

export interface Writes extends Pick<Store, 'resummarize'> {
  /** `visibly` is called with the step that makes the updates count. */
  commit(updates: readonly Update[], visibly: (step: () => Promise<Etags>) => Promise<Etags>): Promise<Etags>;
}

/** Small writes share a commit. Large ones are staged, one at a time, with the small ones in between. */
export function createWrites(writer: Lane<Work>): Writes {
  const together = groupCommit((updates) => writer.call(['commit', updates]));
  const inTurn = inLanes(1);

  const staged: Writes['commit'] = async (updates, visibly) => {
    const etags: (string | undefined)[] = [];
    let isPublished = false;
    try {
      for (const part of partsOf(updates))
        etags.push(...(await writer.call<Etags>(['stage', part, etags.length === 0])));
      await visibly(() => writer.call(['publish', updates.length, updates[0]?.changeset]).then(() => etags));
      isPublished = true;
      return etags;
    } finally {
      // What it leaves is seen by no one, and is dropped by the document's next write.
      for (let isDone = etags.length === 0; !isDone;)
        isDone = await writer.call<boolean>(['tidy', isPublished]).catch(() => true);
    }
  };

  return {
    commit(updates, visibly) {
      const first = partsOf(updates).next().value;
      return first?.length === updates.length ? visibly(() => together(first)) : inTurn(() => staged(updates, visibly));
    },
    // A staged write has worked out its labels from the summaries that it found.
    resummarize: (summaries) => inTurn(() => writer.call(['resummarize', summaries])),
  };
}
