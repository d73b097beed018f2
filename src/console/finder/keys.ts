const FIELD = '[role=search] input';
const RESULTS = '.results a';

/** Until the function that it returns is called, `/` leads to the search, unless it is typed into something. */
export function focusOnSlash(): () => void {
  const listen = (event: KeyboardEvent): void => {
    const [target] = event.composedPath();
    const isTyping =
      target instanceof HTMLElement &&
      target.closest('input:not([type=checkbox]), textarea, select, dialog, [contenteditable]');
    if (event.key !== '/' || event.ctrlKey || event.metaKey || isTyping) return;
    event.preventDefault();
    const field = document.querySelector<HTMLInputElement>(FIELD);
    field?.focus();
    field?.select();
  };
  addEventListener('keydown', listen);
  return () => removeEventListener('keydown', listen);
}

/** The arrow keys move between the search and its results. */
export function moveFocus(event: KeyboardEvent): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const stops = [...document.querySelectorAll<HTMLElement>(`${FIELD}, ${RESULTS}`)];
  const position = stops.findIndex((stop) => stop === event.target);
  if (!step || position < 0) return;
  event.preventDefault();
  stops[position + step]?.focus();
}
