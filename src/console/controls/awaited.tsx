// The three states that any page or card can be in besides showing its content.
import type { ComponentChildren, VNode } from 'preact';
import type { Loaded } from '../api/use-loaded.js';
import { sentence } from '../words.js';
import { Notice } from './notice.js';

interface Props<Value> {
  readonly loaded: Loaded<Value>;
  readonly children: (value: Value) => ComponentChildren;
}

/** After a failure, the last value stays only if it answers the question that is being asked now. */
export function Awaited<Value>({ loaded: { value, error, isStale, reload }, children }: Props<Value>): VNode {
  const isShown = value !== undefined && !(error && isStale);
  return (
    <>
      {error && (
        <Failure error={isShown ? `${sentence(error)} What you see may be out of date.` : error} retry={reload} />
      )}
      {isShown ? children(value) : !error && <Loading />}
    </>
  );
}

export function Loading(): VNode {
  return (
    <p class="loading" role="status">
      Loading…
    </p>
  );
}

export function Failure({ error, retry }: { error: string; retry: () => Promise<void> }): VNode {
  return (
    <Notice tone="danger">
      <p>{sentence(error)}</p>
      <div class="actions">
        <button type="button" onClick={() => void retry()}>
          Try again
        </button>
      </div>
    </Notice>
  );
}

export function Empty({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty card">
      <h2>{title}</h2>
      {children}
    </div>
  );
}
