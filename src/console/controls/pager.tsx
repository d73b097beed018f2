import type { VNode } from 'preact';
import { amend } from '../route.js';
import { figure } from '../words.js';

export const PAGE_SIZE = 50;

/** The buttons stay focusable at either end, so that the keyboard keeps its place. */
export function Pager({ offset, total }: { offset: number; total: number }): VNode | null {
  if (offset === 0 && total <= PAGE_SIZE) return null;
  const last = Math.max(0, Math.ceil(total / PAGE_SIZE) - 1) * PAGE_SIZE;
  const step = (label: string, wanted: number): VNode => {
    const to = Math.min(Math.max(wanted, 0), last);
    return (
      <button
        aria-disabled={to === offset}
        onClick={({ currentTarget }) => {
          if (to === offset) return;
          amend({ offset: to > 0 ? String(to) : '' });
          currentTarget.closest('.card')?.scrollIntoView();
        }}
      >
        {label}
      </button>
    );
  };
  return (
    <nav class="pager" aria-label="Pages of the list">
      <p class="quiet" role="status">
        {offset < total ? `${figure(offset + 1)}–${figure(Math.min(offset + PAGE_SIZE, total))}` : 'Past the end'} of{' '}
        {figure(total)}
      </p>
      {step('First', 0)}
      {step('Previous', offset - PAGE_SIZE)}
      {step('Next', offset + PAGE_SIZE)}
      {step('Last', last)}
    </nav>
  );
}
