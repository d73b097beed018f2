// Documents repeat the same few names. V8 compares and looks up its own shared strings by their address, and slices of
// a text character by character, so the checks of a profile take a seventh less time with shared ones.

const SLOTS = 4096;
export const LONGEST_NAME = 100;

const known = Array<string>(SLOTS).fill('');

/** `text.slice(start, end)`. Unless it is long, it does not keep `text` in memory. */
export function nameIn(text: string, start = 0, end = text.length): string {
  const length = end - start;
  if (length > LONGEST_NAME) return text.slice(start, end);
  const at = (share: number): number => text.charCodeAt(start + (((length - 1) * share) >> 2));
  const slot = ((((length * 31 + at(0)) * 31 + at(1)) * 31 + at(2)) * 31 + at(3) * 7 + at(4)) & (SLOTS - 1);
  const candidate = known[slot] ?? '';
  const name = text.slice(start, end);
  if (candidate === name) return candidate;
  // The key of a property is a shared string.
  return (known[slot] = Object.keys({ [name]: true })[0] ?? name);
}
