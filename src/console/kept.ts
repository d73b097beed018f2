// What outlives a reload, and ends with the tab.
import { useState } from 'preact/hooks';

const PREFIX = 'mc-xdms-';
const FORMS = 'form-';

export function recall(key: string): unknown {
  try {
    return JSON.parse(sessionStorage.getItem(PREFIX + key) ?? '');
  } catch {
    return undefined;
  }
}

/** With `undefined`, forgets. False if the browser has no room for the value. */
export function keep(key: string, value: unknown): boolean {
  // First, so that a value which does not fit leaves no older one to come back.
  sessionStorage.removeItem(PREFIX + key);
  try {
    if (value !== undefined) sessionStorage.setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export function forgetForms(): void {
  for (const key of Object.keys(sessionStorage)) if (key.startsWith(PREFIX + FORMS)) sessionStorage.removeItem(key);
}

/** The state of a form. Setting `undefined` empties it. */
export function useKept<Value>(name: string, empty: Value): [Value, (value: Value | undefined) => void] {
  const [value, setValue] = useState(() => recall(FORMS + name) as Value | undefined);
  const set = (next: Value | undefined): void => {
    keep(FORMS + name, next);
    setValue(next);
  };
  return [value ?? empty, set];
}
