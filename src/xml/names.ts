// Documents repeat the same few names. V8 compares and looks up its own shared strings by their address, and slices of
// a text character by character, so the checks of a profile take a seventh less time with shared ones.
import type { Units } from './units.js';

const SLOT_BITS = 13;
export const LONGEST_NAME = 100;
const PLAIN = /^[A-Za-z_][\w.-]*(?::[A-Za-z_][\w.-]*)?$/;

/** A name as it is written. Unless it is long, it does not keep the text that it stood in from being freed. */
export interface Name {
  readonly text: string;
  /** Absent without a colon. */
  readonly prefix: string | undefined;
  readonly local: string;
  /** Short, in ASCII, and a QName. */
  readonly isPlain: boolean;
}

const known = Array<{ readonly name: Name; readonly units: Units } | undefined>(1 << SLOT_BITS).fill(undefined);

/** The name that stands in `text` from `start` to `end`. `units` are those of `text`. */
export function nameIn(text: string, units: Units, start: number, end: number): Name {
  const length = end - start;
  if (length > LONGEST_NAME) return nameOf(text.slice(start, end), (part) => part);
  let hash = length;
  for (let at = start; at < end; at += 2) hash = (Math.imul(hash, 0x01000193) + (units[at] ?? 0)) | 0;
  const slot = Math.imul(hash + (units[end - 1] ?? 0), 0x9e3779b1) >>> (32 - SLOT_BITS);
  const candidate = known[slot];
  if (candidate?.units.length === length && isSame(candidate.units, 0, units, start, length)) return candidate.name;
  const name = nameOf(text.slice(start, end), shared);
  known[slot] = { name, units: units.slice(start, end) };
  return name;
}

export function isSame(one: Units, from: number, other: Units, otherFrom: number, length: number): boolean {
  for (let index = 0; index < length; index++) if (one[from + index] !== other[otherFrom + index]) return false;
  return true;
}

function nameOf(text: string, keep: (part: string) => string): Name {
  const colon = text.indexOf(':');
  return {
    text: keep(text),
    prefix: colon < 0 ? undefined : keep(text.slice(0, colon)),
    local: keep(text.slice(colon + 1)),
    isPlain: text.length <= LONGEST_NAME && PLAIN.test(text),
  };
}

/** The key of a property is a shared string. */
export function shared(text: string): string {
  return Object.keys({ [text]: true })[0] ?? text;
}
