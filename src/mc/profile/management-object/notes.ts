import { clip, Conflict, type Problem } from '../../../xcap/conflict.js';

/** Something that did not get across as it was. */
export interface Note {
  /** Of an element or attribute in the profile, or of a node in the management object. */
  readonly path: string;
  /** In the file that was read; absent for what that file lacks. */
  readonly line?: number | undefined;
  readonly message: string;
}

const MOST_PROBLEMS = 10;

/** One note for all that have the same path: the first one, with their number. */
export function summed(notes: readonly Note[]): Note[] {
  const byPath = new Map<string, { first: Note; count: number }>();
  for (const note of notes) {
    const sum = byPath.get(note.path) ?? { first: note, count: 0 };
    byPath.set(note.path, { ...sum, count: sum.count + 1 });
  }
  return [...byPath.values()].map(({ first, count }) =>
    count === 1 ? first : { ...first, message: `${first.message} (${count} times, first here)` },
  );
}

function problemOf({ path, line = 1, message }: Note): Problem {
  return { condition: 'constraint-failure', phrase: clip(`${path}: ${message}`), line };
}

export function refusal(first: Note, others: readonly Note[] = []): Conflict {
  const listed = others.slice(0, MOST_PROBLEMS - 1);
  return new Conflict([problemOf(first), ...listed.map(problemOf)], others.length - listed.length);
}

export function refuseAny([first, ...others]: readonly Note[]): void {
  if (first) throw refusal(first, others);
}
