import type { ProblemJson } from '../../http/api/shapes.js';
import { XmlError } from '../../xml/error.js';
import { InputRefused } from '../output.js';

/** What is wrong at one line of the CSV or the template. */
export class Fault extends Error {
  override readonly name = 'Fault';

  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }

  /** Cells are escaped, so a profile that is not well-formed points to the template. */
  static inProfile(row: number, { condition, message, line = 1 }: ProblemJson): Fault {
    const cure = condition === 'not-well-formed' ? ` (at line ${line} of this row's profile; check the template)` : '';
    return new Fault(row, message + cure);
  }
}

/** Tells the user of a guess. */
export type Remark = (line: number, text: string) => void;

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n|[\r\n]/).length;
}

export function refusalOf(file: string, faults: readonly Pick<Fault, 'line' | 'message'>[]): InputRefused {
  const lines = faults.toSorted((a, b) => a.line - b.line).map(({ line, message }) => `${file}:${line}: ${message}`);
  return new InputRefused([...lines, 'Nothing was stored.'].join('\n'));
}

/** Reports what `read` throws as `file:line: message`. */
export function inFile<Result>(file: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof Fault || error instanceof XmlError ? refusalOf(file, [error]) : error;
  }
}
