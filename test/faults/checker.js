/**
 * Judges what clients were told. Each write adds an entry with its `id` to the documents in its `paths`, and nothing
 * removes one, so a read shows which writes it follows.
 *
 *     write: { id, paths, end, outcome: 'acknowledged' | 'refused' | 'unknown' }
 *     read:  { path, start, end, revision, ids, valid, final }
 *
 * Gives a line per violation.
 */
export function check({ writes, reads }) {
  const readsOf = new Map(writes.flatMap(({ paths }) => paths.map((path) => [path, []])));
  for (const read of reads) readsOf.get(read.path).push(read);
  return [
    ...writes.flatMap((write) => checkWrite(write, readsOf)),
    ...[...readsOf].flatMap(([path, itsReads]) => checkDocument(path, itsReads)),
  ];
}

function checkWrite({ id, paths, end, outcome }, readsOf) {
  const reads = paths.flatMap((path) => readsOf.get(path));
  const shows = ({ ids }) => ids.includes(id);
  const finals = reads.filter(({ final }) => final);
  if (outcome === 'refused') return reads.some(shows) ? [`refused and stored: ${id}`] : [];
  if (finals.some(shows) && !finals.every(shows)) return [`stored in part: ${id}`];
  if (outcome === 'unknown') return [];
  if (!finals.some(shows)) return [`lost: ${id}`];
  return reads.some((read) => read.start > end && !shows(read)) ? [`not seen by a later read: ${id}`] : [];
}

function checkDocument(path, reads) {
  const forgets = (later, earlier) =>
    later.revision < earlier.revision || earlier.ids.some((id) => !later.ids.includes(id));
  const wentBack = reads.some((later) => reads.some((earlier) => earlier.end < later.start && forgets(later, earlier)));
  return [
    !reads.some(({ final }) => final) && `not read at the end: ${path}`,
    reads.some(({ valid }) => !valid) && `not valid: ${path}`,
    wentBack && `went back in time: ${path}`,
  ].filter(Boolean);
}
