import type { Store } from './store.js';

/** Those who wait for the feed to grow. */
export function createWatchers(): { watch: Store['watch']; wakeAll: () => void } {
  const watchers = new Set<() => void>();
  return {
    watch(wake) {
      watchers.add(wake);
      return () => watchers.delete(wake);
    },
    wakeAll() {
      for (const wake of watchers) wake();
    },
  };
}
