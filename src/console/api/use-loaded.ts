import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../runtime/errors.js';
import { useSession } from '../session.js';

export interface Loaded<Value> {
  /** The last that arrived. It stays while the next is on its way, so that nothing flickers. */
  readonly value?: Value;
  readonly error?: string;
  /** The value is of inputs that have changed since. */
  readonly isStale: boolean;
  readonly reload: () => Promise<void>;
}

export interface Reloading {
  /** Whether a change of this document can change the value. */
  readonly dependsOn?: (document: string) => boolean;
  /** How long the inputs have to rest, once there is a value. */
  readonly restMs?: number;
  /** For what changes without a change of a document, such as delivery. */
  readonly everyMs?: number;
}

/** For a list or a count of many documents. */
export const ON_ANY_CHANGE: Reloading = { dependsOn: () => true, restMs: 120 };

// A batch announces thousands of changes at once.
const GATHER_MS = 150;
// After a load, the console leaves the server alone for this many times as long as the load took.
const RESPITE = 3;

interface State<Value> {
  readonly value?: Value;
  readonly error?: string;
  readonly of?: readonly unknown[];
}

/** Loads again whenever an input changes, or a document that the value depends on. */
export function useLoaded<Value>(
  load: () => Promise<Value>,
  inputs: readonly unknown[],
  { dependsOn, restMs = 0, everyMs }: Reloading = {},
): Loaded<Value> {
  const { feed } = useSession();
  const [state, setState] = useState<State<Value>>({});
  const turns = useRef({ begun: 0, shown: 0 }).current;

  const reload = async (): Promise<void> => {
    const turn = ++turns.begun;
    const result = await load().then(
      (value) => ({ value, of: inputs, error: undefined }),
      (error: unknown) => ({ error: messageOf(error) }),
    );
    if (turn <= turns.shown) return;
    turns.shown = turn;
    setState((before) => ({ ...before, ...result }));
  };

  useLayoutEffect(() => {
    const pace = paced(reload);
    pace.ask(turns.begun === 0 ? 0 : restMs);
    const unsubscribe = feed.subscribe((document) => {
      if (document === undefined || dependsOn?.(document)) pace.ask(GATHER_MS);
    });
    const poll = everyMs && window.setInterval(() => document.hidden || pace.ask(0), everyMs);
    return () => {
      unsubscribe();
      clearInterval(poll);
      pace.stop();
      turns.shown = turns.begun;
    };
  }, inputs);

  const { value, error, of = inputs } = state;
  return { value, error, isStale: of.some((input, index) => input !== inputs[index]), reload };
}

/** One run at a time. What is asked for during a run leads to one more. */
function paced(run: () => Promise<void>): { ask: (delayMs: number) => void; stop: () => void } {
  let timer: number | undefined;
  let [isAsked, isStopped] = [false, false];
  const begin = async (): Promise<void> => {
    const start = performance.now();
    isAsked = false;
    await run();
    finish(Math.min(5000, Math.max(GATHER_MS, RESPITE * (performance.now() - start))));
  };
  const finish = (respiteMs: number): void => {
    timer = undefined;
    if (isAsked) ask(respiteMs);
  };
  const ask = (delayMs: number): void => {
    isAsked = true;
    if (!isStopped) timer ??= window.setTimeout(() => void begin(), delayMs);
  };
  const stop = (): void => {
    isStopped = true;
    clearTimeout(timer);
  };
  return { ask, stop };
}
