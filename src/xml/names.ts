// Documents repeat the same few names. V8 compares and looks up its own shared strings by their address, and slices of
// a text character by character, so the checks of a profile take a seventh less time with shared ones.

const SLOTS = 4096;
export const LONGEST_NAME = 100;

const known = Array<string>(SLOTS).fill('');

/** `text.slice(start, end)`. Unless it is long, it does not keep `text` in memory. */
export function nameIn(text: string, start = 0, end = text.length): string {
  const length = end - start;
  if (length > LONGEST_NAME) return text.slice(start, end);
  let hash = length;
  for (let at = start; at < end; at += 2) hash = (hash * 31 + text.charCodeAt(at)) | 0;
  const slot = (hash * 31 + text.charCodeAt(end - 1)) & (SLOTS - 1);
  const [candidate = '', name] = [known[slot], text.slice(start, end)];
  if (candidate === name) return candidate;
  // The key of a property is a shared string.
  return (known[slot] = Object.keys({ [name]: true })[0] ?? name);
}
