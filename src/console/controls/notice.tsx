import type { ComponentChildren, VNode } from 'preact';

export function Notice({ tone, children }: { tone: 'danger' | 'warning'; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${tone}`} role="alert">
      {children}
    </div>
  );
}
