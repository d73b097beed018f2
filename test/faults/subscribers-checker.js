/**
 * Judges what subscribers were told, against `tags`: the last acknowledged tag of each document that exists.
 *
 *     radio:  { collection, notifies }
 *     notify: { sequence, isLate, state, documents: [{ sel, previous, etag }] }
 *
 * Gives a line per violation. A NOTIFY that came after one with a higher CSeq was refused, and tells nothing.
 */
export function checkSubscribers(radios, tags) {
  return radios.flatMap(({ collection, notifies }) => {
    const violations = [];
    const known = new Map();
    const sequences = new Set();
    for (const { sequence, isLate, documents } of notifies) {
      if (sequences.has(sequence)) violations.push(`CSeq ${sequence} used again: ${collection}`);
      sequences.add(sequence);
      for (const { sel, previous, etag } of isLate ? [] : documents) {
        if (previous && etag && previous !== known.get(sel)) violations.push(`chain broken: ${sel}`);
        if (etag) known.set(sel, etag);
        else known.delete(sel);
      }
    }
    if (wasEnded({ notifies })) return violations;
    const paths = new Set([...known.keys(), ...[...tags.keys()].filter((path) => path.startsWith(collection))]);
    const stale = [...paths].filter((path) => known.get(path) !== tags.get(path));
    return [...violations, ...stale.map((path) => `has ${known.get(path)} for ${tags.get(path)}: ${path}`)];
  });
}

export const wasEnded = ({ notifies }) =>
  notifies.some(({ isLate, state }) => !isLate && state.startsWith('terminated'));
