import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { STEP_WORDS } from '../../fleet/step-words.js';
import type { ProgressJson } from '../../http/api/fleet/shapes.js';
import { figure } from '../words.js';

/** A request that can take minutes. It goes on if the operator leaves the page. */
export interface Work {
  readonly isRunning: boolean;
  readonly progress: ProgressJson | undefined;
  readonly run: <Result>(task: (onProgress: (progress: ProgressJson) => void) => Promise<Result>) => Promise<Result>;
  /** Follows a link, unless the operator has gone elsewhere in the meantime. */
  readonly leadTo: (href: string) => void;
}

export function useWork(): Work {
  const [running, setRunning] = useState<{ progress?: ProgressJson }>();
  const isShown = useRef(true);
  useLayoutEffect(() => () => void (isShown.current = false), []);
  return {
    isRunning: !!running,
    progress: running?.progress,
    run(task) {
      setRunning({});
      return task((progress) => setRunning({ progress })).finally(() => setRunning(undefined));
    },
    leadTo(href) {
      if (isShown.current) location.assign(href);
    },
  };
}

export function WorkProgress({ work: { isRunning, progress } }: { work: Work }): VNode | null {
  if (!isRunning) return null;
  return progress?.total ? (
    <label class="work" key="counted">
      <progress max={progress.total} value={progress.done} />
      {STEP_WORDS[progress.step]} {figure(progress.done)} of {figure(progress.total)}
    </label>
  ) : (
    <label class="work" key="uncounted">
      <progress />
      Working…
    </label>
  );
}
