import type { Update } from './store.js';

type Etags = readonly (string | undefined)[];
type Commit = (updates: readonly Update[]) => Promise<Etags>;

interface Waiting {
  readonly updates: readonly Update[];
  resolve(etags: Etags): void;
  reject(error: unknown): void;
}

/** Lets the writes that arrive while one commit is under way share the next. */
export function groupCommit(commit: Commit): Commit {
  const waiting: Waiting[] = [];
  let running = false;

  const run = async (): Promise<void> => {
    running = true;
    while (waiting.length > 0) {
      const group = waiting.splice(0);
      try {
        const etags = await commit(group.flatMap(({ updates }) => updates));
        let next = 0;
        for (const write of group) write.resolve(etags.slice(next, (next += write.updates.length)));
      } catch (error) {
        for (const write of group) write.reject(error);
      }
    }
    running = false;
  };

  return (updates) =>
    new Promise((resolve, reject) => {
      waiting.push({ updates, resolve, reject });
      if (!running) void run();
    });
}
