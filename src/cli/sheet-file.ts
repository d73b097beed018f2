import { Fault, type Remark } from '../fleet/sheets/fault.js';
import { XmlError } from '../xml/error.js';
import { readInput } from './input.js';
import { InputRefused, note } from './output.js';

export function refusalOf(file: string, faults: readonly Pick<Fault, 'line' | 'message'>[]): InputRefused {
  const lines = faults.toSorted((a, b) => a.line - b.line).map(({ line, message }) => `${file}:${line}: ${message}`);
  return new InputRefused([...lines, 'Nothing was stored.'].join('\n'));
}

/** Reports what `read` throws as `file:line: message`. */
export async function inFile<Result>(file: string, read: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof Fault || error instanceof XmlError ? refusalOf(file, [error]) : error;
  }
}

export function remarksOn(file: string): Remark {
  return (line, text) => note(`${file}:${line}: note: ${text}`);
}

/** The users in a list, a CSV file or a workbook; at least one. */
export async function usersInFile(file: string): Promise<string[]> {
  const { readUsers } = await import('../fleet/sheets/users.js');
  return inFile(file, () => readUsers(readInput(file), remarksOn(file)));
}
