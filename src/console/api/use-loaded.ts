import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../runtime/errors.js';
import { useSession } from '../session.js';

export interface Loaded<Value> {
  /** The last that arrived. It stays while the next is on its way, so that nothing flickers. */
  readonly value?: Value;
  readonly error?: string;
  readonly reload: () => Promise<void>;
}

export interface Reloading {
  /** Whether a change of this document can change the value. */
  readonly dependsOn?: (document: string) => boolean;
  /** How long the inputs have to rest, once there is a value. */
  readonly restMs?: number;
}

// A batch announces thousands of changes at once.
const GATHER_MS = 150;

/** Loads again whenever an input changes, or a document that the value depends on. */
export function useLoaded<Value>(
  load: () => Promise<Value>,
  inputs: readonly unknown[],
  { dependsOn, restMs = 0 }: Reloading = {},
): Loaded<Value> {
  const { feed } = useSession();
  const [state, setState] = useState<Omit<Loaded<Value>, 'reload'>>({});
  const turns = useRef({ begun: 0, shown: 0 }).current;

  const reload = async (): Promise<void> => {
    const turn = ++turns.begun;
    const result = await load().then(
      (value) => ({ value, error: undefined }),
      (error: unknown) => ({ error: messageOf(error) }),
    );
    if (turn <= turns.shown) return;
    turns.shown = turn;
    setState((before) => ({ ...before, ...result }));
  };

  useLayoutEffect(() => {
    let timer: number | undefined;
    const schedule = (delay: number): void => {
      timer ??= window.setTimeout(() => {
        timer = undefined;
        void reload();
      }, delay);
    };
    schedule(turns.begun === 0 ? 0 : restMs);
    const unsubscribe = feed.subscribe((document) => {
      if (document === undefined || dependsOn?.(document)) schedule(GATHER_MS);
    });
    return () => {
      unsubscribe();
      clearTimeout(timer);
      turns.shown = turns.begun;
    };
  }, inputs);

  return { ...state, reload };
}
