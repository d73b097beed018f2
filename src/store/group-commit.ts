import { gather } from './gather.js';
import type { Update } from './store.js';

export type Etags = readonly (string | undefined)[];
type Commit = (updates: readonly Update[]) => Promise<Etags>;

/** Commits the updates of several writes as one, and gives each write its own tags. */
export async function commitAsOne(commit: Commit, writes: readonly (readonly Update[])[]): Promise<Etags[]> {
  const etags = await commit(writes.flat());
  let next = 0;
  return writes.map(({ length }) => etags.slice(next, (next += length)));
}

/** Lets the writes that arrive while one commit is under way share the next. */
export function groupCommit(commit: Commit): Commit {
  return gather((writes: readonly (readonly Update[])[]) => commitAsOne(commit, writes), { linger: true });
}
