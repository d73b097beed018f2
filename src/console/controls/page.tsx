import type { ComponentChildren, RefObject, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

interface Props {
  readonly title: string;
  readonly lead?: ComponentChildren;
  readonly back?: readonly [label: string, href: string];
  readonly actions?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Page({ title, lead, back, actions, children }: Props): VNode {
  useTitle(title);
  return (
    <main class="page" ref={useFocusOnArrival()} tabIndex={-1}>
      <header class="page-heading">
        <div>
          {back && <a href={back[1]}>← {back[0]}</a>}
          <h1>
            <bdi>{title}</bdi>
          </h1>
          {lead && <p class="quiet">{lead}</p>}
        </div>
        {actions && <div class="actions">{actions}</div>}
      </header>
      {children}
    </main>
  );
}

export function useTitle(title: string): void {
  useLayoutEffect(() => {
    document.title = `${title} · mc-xdms`;
    return () => void (document.title = 'mc-xdms');
  }, [title]);
}

/** Takes the keyboard to what has just appeared, unless it appeared because the operator is typing a search. */
export function useFocusOnArrival<Target extends HTMLElement>(): RefObject<Target | null> {
  const target = useRef<Target>(null);
  useLayoutEffect(() => {
    if (!document.activeElement?.closest('[role=search]')) target.current?.focus();
  }, []);
  return target;
}
