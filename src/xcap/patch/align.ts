import { diffArrays } from 'diff';
import { markupOf, type XmlElement } from '../../xml/tree.js';

// The search takes time by the square of this, and so many operations would fill a message anyway.
const MOST_EDITS = 200;

/** The places of an element before and after. */
export type Pair = readonly [before: number, after: number];

/** Which children stay: those that are as they were, and between them those of one name. Nothing if too many differ. */
export function align(before: readonly XmlElement[], after: readonly XmlElement[]): Pair[] | undefined {
  const same = common(before.map(markupOf), after.map(markupOf), [0, 0]);
  if (!same) return undefined;
  const names = (elements: readonly XmlElement[]): string[] => elements.map(({ name }) => name);
  const pairs: Pair[] = [];
  let start: Pair = [0, 0];
  for (const end of [...same, [before.length, after.length] as const]) {
    if (start[0] < end[0] && start[1] < end[1]) {
      pairs.push(...(common(names(before.slice(start[0], end[0])), names(after.slice(start[1], end[1])), start) ?? []));
    }
    pairs.push(end);
    start = [end[0] + 1, end[1] + 1];
  }
  return pairs.slice(0, -1);
}

function common(before: string[], after: string[], [from, to]: Pair): Pair[] | undefined {
  const runs = diffArrays(before, after, { maxEditLength: MOST_EDITS });
  return runs?.flatMap(({ added, removed, count }) => {
    const pairs = added || removed ? [] : Array.from({ length: count }, (_, n): Pair => [from + n, to + n]);
    if (!added) from += count;
    if (!removed) to += count;
    return pairs;
  });
}
