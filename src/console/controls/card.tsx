import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

interface Props {
  readonly title: string;
  readonly action?: ComponentChildren;
  /** For the answer to something that the operator has just asked. */
  readonly takesFocus?: boolean;
  readonly children: ComponentChildren;
}

export function Card({ title, action, takesFocus, children }: Props): VNode {
  const card = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    if (takesFocus) card.current?.focus();
  }, []);
  return (
    <section class="card" aria-label={title} ref={card} tabIndex={takesFocus ? -1 : undefined}>
      <header>
        <h2>{title}</h2>
        {action}
      </header>
      {children}
    </section>
  );
}
