import type { RefObject } from 'preact';
import { go } from '../route.js';

/** Until the function that it returns is called, `/` leads to the search, unless it is typed into something. */
export function focusOnSlash(search: RefObject<HTMLInputElement | null>): () => void {
  const listen = (event: KeyboardEvent): void => {
    const [target] = event.composedPath();
    const isTyping = target instanceof HTMLElement && target.closest('input, select, dialog, [contenteditable]');
    if (event.key !== '/' || event.ctrlKey || event.metaKey || isTyping) return;
    event.preventDefault();
    // A narrow window shows either the search or a document.
    if (!search.current?.offsetParent) {
      addEventListener('hashchange', () => requestAnimationFrame(() => search.current?.focus()), { once: true });
      go({ document: '' });
    }
    search.current?.focus();
    search.current?.select();
  };
  addEventListener('keydown', listen);
  return () => removeEventListener('keydown', listen);
}

/** The arrow keys move between the search and its results. */
export function moveFocus(event: KeyboardEvent & { readonly currentTarget: HTMLElement }): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const stops = [...event.currentTarget.querySelectorAll<HTMLElement>('input[type=search], a')];
  stops[
    Math.max(
      0,
      stops.findIndex((stop) => stop === event.target),
    ) + step
  ]?.focus();
}
