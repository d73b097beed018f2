import { Conflict } from '../xcap/conflict.js';
import { EditsRefused, type Failure } from './edit.js';

// Of further ones less is kept, so that a batch's memory stays small whatever is wrong with it.
const FAILURES_IN_FULL = 1000;

/** What one step of a write has against its edits. */
export class Failures {
  readonly #all: Failure[] = [];

  get isEmpty(): boolean {
    return this.#all.length === 0;
  }

  add({ index, address, error }: Failure): void {
    const isCut = this.#all.length >= FAILURES_IN_FULL;
    if (isCut && error instanceof Conflict && error.problems.length > 1)
      error = new Conflict([error.problems[0]], error.omitted + error.problems.length - 1);
    // Until it is replaced, a stack keeps the draft that threw it, with its body.
    error.stack = error.message;
    // The documents of a batch are much alike, and so are their faults.
    const last = this.#all.at(-1)?.error;
    if (isCut && last?.message === error.message && JSON.stringify(last) === JSON.stringify(error)) error = last;
    this.#all.push({ index, address, error });
  }

  /** Throws `EditsRefused` if there are any. */
  refuse(): void {
    if (!this.isEmpty) throw new EditsRefused(this.#all.sort((a, b) => a.index - b.index));
  }
}
