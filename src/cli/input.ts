import { readFileSync } from 'node:fs';
import { codeOf, messageOf, SettingsError } from '../runtime/errors.js';
import { Conflict, describeProblem } from '../xcap/conflict.js';
import { InputRefused } from './output.js';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'this is a folder; name a file',
};

/** A file that a command was given; `-` is standard input. */
export function readInput(file: string): Buffer {
  try {
    return readFileSync(file === '-' ? 0 : file);
  } catch (error) {
    throw new SettingsError(`${file}: ${REASONS[codeOf(error) ?? ''] ?? messageOf(error)}`);
  }
}

/** Reads a file with `read`, and reports a `Conflict` as `file:line: message`. */
export function readInputAs<Result>(file: string, read: (bytes: Buffer) => Result): Result {
  try {
    return read(readInput(file));
  } catch (error) {
    if (!(error instanceof Conflict)) throw error;
    throw new InputRefused(
      error.problems.map((problem) => `${file}:${problem.line ?? 1}: ${describeProblem(problem)}`).join('\n'),
    );
  }
}
