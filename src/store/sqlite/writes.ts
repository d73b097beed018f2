import { joined } from '../../runtime/joined.js';
import type { Sequence } from '../../runtime/sequence.js';
import { gather, inLanes } from '../gather.js';
import { etagsByWrite, type Etags } from '../etag.js';
import { partsOf } from '../parts.js';
import type { Store, Update } from '../store.js';
import type { ReadCache } from './read-cache.js';
import type { Lane } from './threads.js';
import type { Work } from './transactions.js';

export interface Writes extends Pick<Store, 'resummarize'> {
  commit(updates: Sequence<Update>): Promise<Etags>;
}

/** Small writes share a commit. Large ones are staged, one at a time, with the small ones in between. */
export function createWrites(writer: Lane<Work>, cache: ReadCache, announce: () => void): Writes {
  const together = gather(
    async (writes: readonly Update[][]) => {
      const [updates, time] = [joined(writes, (write) => write), Date.now()];
      const commit = (): Promise<Etags> => writer.call(['commit', updates, time]);
      return etagsByWrite(await cache.commit(updates, time, commit).finally(announce), writes);
    },
    { linger: true },
  );
  const inTurn = inLanes(1);

  const staged: Writes['commit'] = async (updates) => {
    const etags: (string | undefined)[] = [];
    let isPublished = false;
    try {
      for (const part of partsOf(updates))
        etags.push(...(await writer.call<Etags>(['stage', part, etags.length === 0])));
      const publish = (): Promise<void> => writer.call(['publish', updates.length, updates.at(0)?.changeset]);
      await cache.sweep('documents', publish).finally(announce);
      isPublished = true;
      return etags;
    } finally {
      // What it leaves is seen by no one, and is dropped by the document's next write.
      for (let isDone = etags.length === 0; !isDone;)
        isDone = await writer.call<boolean>(['tidy', isPublished]).catch(() => true);
    }
  };

  return {
    commit(updates) {
      const first = partsOf(updates).next().value;
      return first?.length === updates.length ? together(first) : inTurn(() => staged(updates));
    },
    // A staged write has worked out its labels from the summaries that it found.
    resummarize: (summaries) => inTurn(() => cache.sweep('summaries', () => writer.call(['resummarize', summaries]))),
  };
}
